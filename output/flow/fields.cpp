#include "output/flow/fields.hpp"

#include "chemistry/gas_state.hpp"
#include "output/flow/flame.hpp"
#include "physics/face_flux.hpp"

namespace gusset {
namespace {

/// Derives the fields of `count` cells, one at a time.
class Derivation {
public:
    Derivation(const Snapshot& snapshot, ConstRows primitive, int count, const FieldVisitor& visit)
        : gas_(snapshot.gas),
          layout_(snapshot.layout),
          primitive_(primitive),
          composition_(primitive.from(layout_.first_carried())),
          count_(count),
          visit_(visit),
          thermo_(ThermoRow::count, count),
          row_(count) {
        for_each_batch(0, count, [&](int first, int size) {
            thermodynamics(gas_, layout_, size, primitive.at(first), thermo_.at(first));
        });
    }

    void flow() {
        const double* pressure = primitive_[Layout::pressure];
        visit_("Density", thermo_[ThermoRow::density]);
        visit_("Pressure", pressure);
        visit_("Temperature", primitive_[Layout::temperature]);
        for (int axis = 0; axis < layout_.dimension; ++axis) {
            visit_(std::string("Velocity") + "XYZ"[axis], primitive_[Layout::velocity + axis]);
        }
        derive("Mach",
               [&](int cell) { return std::sqrt(2 * kinetic_energy(cell)) / thermo_[ThermoRow::sound_speed][cell]; });
        for (int axis = 0; axis < layout_.dimension; ++axis) {
            derive(std::string("Momentum") + "XYZ"[axis], [&](int cell) {
                return thermo_[ThermoRow::density][cell] * primitive_[Layout::velocity + axis][cell];
            });
        }
        derive("EnergyStagnationDensity", [&](int cell) {
            return thermo_[ThermoRow::density][cell] * (thermo_[ThermoRow::enthalpy][cell] + kinetic_energy(cell)) -
                   pressure[cell];
        });
    }

    void stagnation() {
        std::vector<double> temperature(count_);
        derive("PressureStagnation", [&](int cell) {
            const GasState total = isentropic_change(gas_, state(cell), kinetic_energy(cell));
            temperature[cell] = total.temperature;
            return total.pressure;
        });
        visit_("TemperatureStagnation", temperature.data());
    }

    void composition() {
        for (int species = 0; species < layout_.fractions(); ++species) {
            visit_(species_field("MassFraction", gas_, species), composition_[species]);
        }
        for (int mode = 0; mode < layout_.modes; ++mode) {
            derive(species_field("TemperatureVibrational", gas_, gas_.modes()[mode]), [&](int cell) {
                const GasState& here = state(cell);
                return gas_.mode_temperature(mode, here.temperature, here.composition.data());
            });
        }
    }

    void mixture(const MixtureMeasure& measure) {
        if (!measure.applies()) return;
        derive("MixtureFraction", [&](int cell) { return measure.mixture_fraction(state(cell).composition); });
        derive("EquivalenceRatio", [&](int cell) { return measure.equivalence_ratio(state(cell).composition); });
    }

private:
    template <class Formula>
    void derive(const std::string& name, Formula&& formula) {
        for (int cell = 0; cell < count_; ++cell) row_[cell] = formula(cell);
        visit_(name, row_.data());
    }

    double kinetic_energy(int cell) const {
        Vec3 velocity;
        for (int axis = 0; axis < layout_.dimension; ++axis) velocity[axis] = primitive_[Layout::velocity + axis][cell];
        return 0.5 * dot(velocity, velocity);
    }

    const GasState& state(int cell) {
        state_.pressure = primitive_[Layout::pressure][cell];
        state_.temperature = primitive_[Layout::temperature][cell];
        state_.composition.resize(layout_.fractions() + layout_.modes);
        for (size_t row = 0; row < state_.composition.size(); ++row) state_.composition[row] = composition_[row][cell];
        return state_;
    }

    const Gas& gas_;
    Layout layout_;
    ConstRows primitive_, composition_;
    int count_;
    const FieldVisitor& visit_;
    Field thermo_;
    std::vector<double> row_;
    GasState state_;
};

void derive_all(const Snapshot& snapshot, ConstRows primitive, size_t count, const FieldVisitor& visit) {
    Derivation derivation(snapshot, primitive, static_cast<int>(count), visit);
    derivation.flow();
    derivation.stagnation();
    derivation.composition();
    derivation.mixture(MixtureMeasure(snapshot));
}

std::vector<CellField> given_fields(const Snapshot& snapshot) {
    std::vector<CellField> fields = snapshot.extra_fields;
    if (snapshot.heat_release) fields.push_back({"HeatRelease", snapshot.heat_release()});
    return fields;
}

}  // namespace

std::string species_field(const std::string& prefix, const Gas& gas, int species) {
    constexpr size_t longest = 32;  // of a CGNS name
    std::string name = prefix + gas.species()[species].name;
    std::replace(name.begin(), name.end(), '/', '_');
    if (name.size() <= longest) return name;
    const std::string number = fmt::format("~{}", species + 1);
    return name.substr(0, longest - number.size()) + number;
}

void for_each_field(const Snapshot& snapshot, const FieldVisitor& visit) {
    derive_all(snapshot, snapshot.primitive, snapshot.global_cells.size(), visit);
    for (const CellField& field : given_fields(snapshot)) visit(field.name, field.values);
}

std::vector<std::string> field_names(const Snapshot& snapshot) {
    Snapshot idle = snapshot;
    if (snapshot.heat_release) idle.heat_release = [] { return nullptr; };
    std::vector<std::string> names;
    for_each_field(idle, {}, [&](const std::string& name, const double* /*values*/) { names.push_back(name); });
    return names;
}

void for_each_field(const Snapshot& snapshot, const std::vector<int>& cells, const FieldVisitor& visit) {
    Field chosen(snapshot.layout.primitives(), static_cast<std::ptrdiff_t>(cells.size()));
    const auto choose = [&](const double* from, double* to) {
        for (const int cell : cells) *to++ = from[cell];
    };
    for (int row = 0; row < chosen.rows(); ++row) choose(snapshot.primitive[row], chosen[row]);
    derive_all(snapshot, chosen, cells.size(), visit);
    for (const CellField& field : given_fields(snapshot)) {
        choose(field.values, chosen[0]);
        visit(field.name, chosen[0]);
    }
}

void for_each_field(const Snapshot& snapshot, const std::vector<int>& cells, const std::vector<std::string>& names,
                    const FieldVisitor& visit) {
    std::map<std::string, std::vector<double>> found;
    for_each_field(snapshot, cells, [&](const std::string& name, const double* values) {
        if (std::find(names.begin(), names.end(), name) != names.end())
            found[name].assign(values, values + cells.size());
    });
    for (const std::string& name : names) {
        if (found.contains(name)) visit(name, found[name].data());
    }
}

}  // namespace gusset
