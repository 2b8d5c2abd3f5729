#include "mesh/formats/cgns/units.hpp"

#include "core/text.hpp"

#include <cmath>

namespace gusset {
namespace {

struct NamedUnit {
    std::string_view name;
    double size, zero = 0;
};

// The factors are those of NIST Special Publication 811. CGNS 2 spelt Celsius with a c.
constexpr NamedUnit named_units[] = {{"Kilogram", 1},
                                     {"Gram", 1e-3},
                                     {"Slug", 14.593902937},
                                     {"PoundMass", 0.45359237},
                                     {"Meter", 1},
                                     {"Centimeter", 0.01},
                                     {"Millimeter", 0.001},
                                     {"Foot", 0.3048},
                                     {"Inch", 0.0254},
                                     {"Second", 1},
                                     {"Kelvin", 1},
                                     {"Rankine", 1 / 1.8},
                                     {"Celsius", 1, 273.15},
                                     {"Celcius", 1, 273.15},
                                     {"Fahrenheit", 1 / 1.8, 459.67 / 1.8}};

}  // namespace

CgnsUnits CgnsUnits::within(const CgnsNode& node) const {
    CgnsUnits units = *this;
    units.class_ = node.text_of("DataClass", class_);
    const auto stated = node.find("DimensionalUnits");
    const std::string names = stated ? stated->text() : "";
    constexpr size_t width = 32;
    for (size_t k = 0; k < sizes_.size() && width * k < names.size(); ++k) {
        const std::string name(trim(names.substr(width * k, width).c_str()));
        if (k == 1) units.user_defined_ = name.ends_with("UserDefined");
        for (const NamedUnit& unit : named_units) {
            if (name != unit.name) continue;
            units.sizes_[k] = unit.size;
            if (k == 3) units.zero_ = unit.zero;
        }
    }
    return units;
}

std::array<double, 2> CgnsUnits::conversion(const CgnsNode& array, const Exponents& usual) const {
    const CgnsUnits units = within(array);
    std::vector<double> powers(usual.begin(), usual.end()), conversion{1, 0};
    if (const auto stated = array.find("DimensionalExponents")) powers = stated->reals();
    if (const auto stated = array.find("DataConversion")) conversion = stated->reals();
    if (powers.size() < sizes_.size() || conversion.size() != 2) array.fail("its units are damaged. Export it again.");
    double size = 1;
    for (size_t k = 0; k < sizes_.size(); ++k) size *= std::pow(units.sizes_[k], powers[k]);
    const bool is_temperature = powers[0] == 0 && powers[1] == 0 && powers[2] == 0 && powers[3] == 1;
    return {size * conversion[0], size * conversion[1] + (is_temperature ? units.zero_ : 0)};
}

void CgnsUnits::convert(const std::array<double, 2>& conversion, std::vector<double>& values) {
    const auto [scale, offset] = conversion;
    for (double& value : values) value = offset == 0 ? scale * value : scale * value + offset;
}

std::vector<double> CgnsUnits::read(const CgnsNode& array, const Exponents& usual, const CgnsRange& range) const {
    const std::array<double, 2> to_si = conversion(array, usual);
    std::vector<double> values = array.reals(range);
    convert(to_si, values);
    return values;
}

std::string CgnsUnits::doubt(const CgnsNode& array) const {
    const CgnsUnits units = within(array);
    if (units.class_.starts_with("Normalized") && !array.find("DataConversion"))
        return "it is normalised, with no DataConversion";
    return units.user_defined_ ? "its unit of length is UserDefined" : "";
}

}  // namespace gusset
