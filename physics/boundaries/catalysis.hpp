#pragma once

#include "physics/flow_model.hpp"

namespace gusset {

/// A fully catalytic surface: every atom that diffuses to it comes back in its element's diatomic molecule.
class Catalysis {
public:
    /// Fails at `entry` if the gas has no such atom and molecule.
    Catalysis(const Config& entry, const FlowModel& model);

    /// Finds the fluxes for a batch of faces, from their cells' primitives and molecular transport, the wall's
    /// temperature [K], and its shear over the cell's speed [Pa s/m]. Atoms reach the wall as momentum does.
    void evaluate(int count, ConstRows cells, ConstRows transport, const double* temperature, const double* drag);
    /// What recombination gives the wall [W/m2].
    const double* heat() const { return fluxes_[layout_.species]; }
    /// Adds what leaves the gas to rows of flows.
    void add_flows(int count, const double* area, Rows flows) const;

private:
    const Gas& gas_;
    Layout layout_;
    std::vector<std::pair<int, int>> pairs_;  ///< An atom and its molecule.
    Field enthalpies_{gas_.composition_count(), batch_size};
    Field fluxes_{layout_.species + 1, batch_size};  ///< Of each species into the wall [kg/(m2 s)], then the heat.
};

}  // namespace gusset
