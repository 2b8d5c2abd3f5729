#pragma once

#include "mesh/formats/cgns/node.hpp"

#include <array>

namespace gusset {

/// The units in force at a CGNS node, each inherited from above unless the node states its own (SIDS, chapter 5).
class CgnsUnits {
public:
    /// The powers of mass, length, time, temperature and angle.
    using Exponents = std::array<double, 5>;

    CgnsUnits within(const CgnsNode& node) const;
    /// The values of a DataArray_t below this node, in SI. `usual` serves if it has no DimensionalExponents.
    std::vector<double> read(const CgnsNode& array, const Exponents& usual, const CgnsRange& range = {}) const;
    /// The scale and the offset by which it does that.
    std::array<double, 2> conversion(const CgnsNode& array, const Exponents& usual) const;
    static void convert(const std::array<double, 2>& conversion, std::vector<double>& values);
    /// Why the values of such an array cannot be brought to SI; empty if they can.
    std::string doubt(const CgnsNode& array) const;

private:
    std::array<double, 4> sizes_{1, 1, 1, 1};  ///< Of the first four units, in SI.
    double zero_ = 0;                          ///< Of the temperature scale [K].
    std::string class_;                        ///< DataClass_t
    bool user_defined_ = false;
};

}  // namespace gusset
