#pragma once

namespace gusset {

/// Rises from 0 at `low` to 1 at `high`, with a continuous slope.
double smooth_step(double value, double low, double high);

/// The ratio of pressures across a normal shock; 1 below Mach 1.
double normal_shock_ratio(double mach, double gamma);

// A jet that crosses a face obliquely, slower than sound along its normal, cannot keep its pressure on that face when
// the gas inside has less: the cell would turn that push into speed with a fall of entropy, and below a normal Mach
// number of 0.38 with a negative temperature. A real jet expands inside its scarfed nozzle. So the face's pressure
// follows the inner one, while mass, energy and momentum along the face stay as stated.

/// The most of its pressure that such a jet gives up, as a share. Its push is then that of the supersonic stream with
/// the same flow, total enthalpy and entropy.
double most_relief(double normal_mach, double gamma);

/// What it gives up [Pa] at this inner pressure.
double relief(double jet_pressure, double inner_pressure, double most_share);

}  // namespace gusset
