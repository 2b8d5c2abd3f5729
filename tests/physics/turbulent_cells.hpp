#pragma once

#include "physics/turbulence/line_model.hpp"

namespace gusset {

inline std::unique_ptr<TurbulenceModel> model_named(const std::string& name, const std::string& more = "") {
    return make_turbulence_model(Config::parse("{model: " + name + more + "}"));
}

/// Owns what a turbulence model reads and writes for one batch of cells.
struct TurbulentCells {
    enum Row { density, viscosity, sound_speed, wall_distance, filter_width, hoop_strain, longest_edge, row_count };

    int count, dimension;
    bool axisymmetric = false;
    Field in{row_count, count}, scalars{LineRow::count, count, 50.0}, velocity_gradient{9, count},
        scalar_gradient{6, count};
    Field state{2, count, 1.0}, state_gradient{6, count}, fraction_gradient{6, count};
    std::vector<double> gas_constants;
    Field unresolved{UnresolvedRow::count, count};
    Field eddy{1, count}, diffusivity{2, count}, source{2, count}, stress{6, count};

    void evaluate(const TurbulenceModel& model) {
        model.evaluate(
            {count, dimension, in[density], in[viscosity], in[sound_speed], in[wall_distance], in[filter_width],
             axisymmetric ? in[hoop_strain] : nullptr, scalars, velocity_gradient, scalar_gradient, state,
             state_gradient, gas_constants, fraction_gradient, nullptr, in[longest_edge]},
            {eddy[0], diffusivity, source, stress, unresolved});
    }
};

}  // namespace gusset
