#pragma once

#include "core/simd.hpp"
#include "physics/flow_model.hpp"

namespace gusset {

/// From a case's `turbulence` entry, once the model has its gas and its turbulence.
TurbulentChemistry read_turbulent_chemistry(const Config& turbulence, const FlowModel& model);

/// Slows the reactions where they would burn fuel faster than the eddies mix it. All rates are multiplied by one
/// factor, so elements are conserved and equilibrium is unchanged.
///
/// The factor depends on a Damkohler number Da, the time of mixing k / (A epsilon) over that of the chemistry. The
/// latter is the time in which the net laminar rates would use up the fuel or the oxygen, whichever is scarcer. A
/// partially stirred reactor has 1 / (1 + Da). The eddy-dissipation model takes the slower of the two rates,
/// min(1, 1 / Da), here rounded for Newton's method to (1 + Da^4)^(-1/4). With one fast step, both give Magnussen's
/// rate of fuel, A rho (epsilon / k) min(Y_fuel, Y_oxygen / s).
class MixingLimit {
public:
    explicit MixingLimit(const FlowModel& model);

    /// At most batch_size cells.
    struct Cells {
        int count;
        const double* density;
        ConstRows primitive;
    };
    /// Turns the laminar `rates` into the mean ones. If `slopes` is given, writes there what `limit_change` needs:
    /// `slope_count` rows of batch_size.
    void limit(const Cells& cells, Rows rates, float* slopes = nullptr) const;
    /// The same for Gas::source_jacobian, given the laminar rates.
    void limit_jacobian(const Cells& cells, ConstRows rates, Rows jacobian) const;

    int slope_count() const { return static_cast<int>(lacks_.size()) + slope_rows; }
    /// The same for a small change in the laminar rates, given those in the species' densities and in omega.
    void limit_change(int count, const float* slopes, ConstRows densities, const double* omega, Rows rates) const;

private:
    /// The factor, and its derivatives by the rate of burning, by the oxygen that the fuels lack, by that which the
    /// oxidisers have to spare, and by omega.
    enum Slope { factor, by_burning, by_lack, by_spare, by_omega, slope_rows };
    std::array<Lanes, slope_rows> factor_at(const Cells& cells, ConstRows rates, int at) const;

    TurbulentChemistry options_;
    int first_fraction_, omega_row_;
    /// For each species, the oxygen atoms [mol/kg] that it needs to burn, or has beyond that. One of the two is 0.
    std::vector<double> lacks_, spares_;
};

}  // namespace gusset
