#pragma once

#include "chemistry/gas.hpp"
#include "physics/faces.hpp"
#include "physics/scheme_options.hpp"

namespace gusset {

/// The one face-flux routine. Both engines, every interface, every boundary and the Jacobian call it.
class FaceFlux {
public:
    /// Which of the scheme's ways of lowering the upwind dissipation apply.
    enum class Dissipation {
        lowered,  ///< Ducros blending and the low-Mach scaling, if the case has them.
        full,     ///< Neither: on boundaries, and in preconditioners, which need diagonal dominance.
    };

    FaceFlux(const SchemeOptions& options, const Gas& gas, const Layout& layout);

    /// The flow of each conserved quantity from left to right, per second. It lasts until the next call.
    ConstRows operator()(const Faces& faces, Dissipation dissipation = Dissipation::lowered);
    /// Its two parts.
    ConstRows inviscid(const Faces& faces, Dissipation dissipation = Dissipation::lowered);
    void add_viscous(const Faces& faces, Rows flux);

private:
    /// These two change `left_` and `right_`; the second needs their thermodynamics.
    void lower_dissipation(const Faces& faces);
    void scale_velocity_jumps(int count);
    /// Writes the flows of mass and of the carried quantities, from `mass_` and these states.
    void carry(int count, ConstRows left, ConstRows right);

    // In fifth_order/blended_flux.cpp.
    static int central_rows();
    ConstRows blended(const Faces& faces);
    void carry_upwind_state(const Faces& faces, bool wholly);
    void blend_upwind_flux(const Faces& faces);

    SchemeOptions options_;
    const Gas& gas_;
    Layout layout_;
    std::vector<double> inverse_masses_;  ///< Of the species [mol/kg], if they diffuse differentially.
    Field left_, right_, left_thermo_, right_thermo_, mass_, enthalpies_, flux_;
    Field central_{central_rows(), batch_size}, upwind_{layout_.dimension + 3, batch_size};
};

/// Gas::thermodynamics from rows of primitives into rows in the order of ThermoRow.
inline void thermodynamics(const Gas& gas, const Layout& layout, int count, ConstRows primitive, Rows thermo) {
    gas.thermodynamics(count, primitive[Layout::pressure], primitive[Layout::temperature],
                       primitive.from(layout.first_carried()),
                       {thermo[ThermoRow::density], thermo[ThermoRow::enthalpy], thermo[ThermoRow::sound_speed],
                        thermo[ThermoRow::gamma]});
}

/// Gas::transport from rows of primitives into rows in the order of TransportRow.
inline void transport(const Gas& gas, const Layout& layout, int count, ConstRows primitive, Rows out) {
    gas.transport(count, primitive[Layout::temperature], primitive.from(layout.first_carried()),
                  {out[TransportRow::viscosity], out[TransportRow::conductivity], out[TransportRow::heat_capacity],
                   out.from(TransportRow::first_diffusivity)});
}

}  // namespace gusset
