#pragma once

#include "physics/wall_matching.hpp"
#include "tests/physics/turbulent_cells.hpp"

#include <cmath>

namespace gusset {

/// Turbulent Couette flow of air from a wall to the centre line, under a given stress and flux of energy. Cells,
/// gradients and face means are the solver's, so this shows what a model and its wall treatment give on a real grid.
class Couette {
public:
    struct Conditions {
        double friction_velocity = 3;  ///< [m/s]
        double heat = 0;               ///< Into the wall, over the wall's density, enthalpy and friction velocity.
        double height = 4000;          ///< In wall units.
        double roughness = 0;
    };

    /// `first` is the first centre's y+.
    Couette(const TurbulenceModel& model, const Conditions& given, double first, bool matched)
        : model_(model),
          law_(*make_gas(Config()), {1e5, 300}, 0.9, &model),
          given_(given),
          matched_(matched),
          faces_(stretch(first, given.height, wall_viscosity / wall_density / given.friction_velocity)),
          n_(static_cast<int>(faces_.size()) - 1),
          cells_{n_, 2},
          mean_(2, n_) {
        for (int j = 0; j < n_; ++j) {
            y(j) = 0.5 * (faces_[j] + faces_[j + 1]);
            cells_.in[Row::longest_edge][j] = 10 * faces_.back();  // as on a RANS grid
            mean_[0][j] = given.friction_velocity * std::min(first, 15.0);
            mean_[1][j] = wall_temperature;
            double values[2] = {};
            model.matched_values(wall_point(j), values);
            for (int s = 0; s < 2; ++s) cells_.scalars[s][j] = values[s];
        }
        for (double change = 1; change > 1e-8 && ++iterations < 20000;) change = iterate();
    }

    /// On the centre line.
    double u_plus() const { return mean_[0][n_ - 1] / given_.friction_velocity; }
    /// At a height in wall units.
    double u_plus(double y_plus) {
        const double height = y_plus * wall_viscosity / wall_density / given_.friction_velocity;
        int j = 0;
        while (y(j + 1) < height) ++j;
        const double share = std::log(height / y(j)) / std::log(y(j + 1) / y(j));
        return std::lerp(mean_[0][j], mean_[0][j + 1], share) / given_.friction_velocity;
    }
    int iterations = 0;

private:
    using Row = TurbulentCells::Row;
    static constexpr double wall_temperature = 400, wall_density = 0.5, heat_capacity = 1004.703;
    static double sutherland(double t) { return 1.458e-6 * t * std::sqrt(t) / (t + 110.4); }
    inline static const double wall_viscosity = sutherland(wall_temperature);

    static std::vector<double> stretch(double first, double height, double unit) {
        std::vector<double> faces = {0};
        double size = 2 * first;
        for (; faces.back() < 0.5 * height * unit; size *= 1.2) faces.push_back(faces.back() + size * unit);
        const double rest = height * unit - faces.back(), count = std::ceil(rest / (size * unit));
        for (int j = 0; j < count; ++j) faces.push_back(faces.back() + rest / count);
        return faces;
    }
    double& y(int j) { return cells_.in[Row::wall_distance][j]; }
    double stress() const { return wall_density * given_.friction_velocity * given_.friction_velocity; }
    double heat_flux() const {
        return given_.heat * wall_density * heat_capacity * wall_temperature * given_.friction_velocity;
    }
    WallPoint wall_point(int j) {
        const double roughness = given_.roughness * wall_viscosity / wall_density / given_.friction_velocity;
        return {wall_density,
                wall_viscosity,
                wall_density * wall_temperature / mean_[1][j],
                y(j),
                given_.friction_velocity,
                roughness,
                0,
                sutherland(mean_[1][j])};
    }

    void differentiate(const double* values, double at_wall, double* slopes, bool even) {
        for (int j = 0; j < n_; ++j) {
            const double below = j ? 0.5 * (values[j - 1] + values[j]) : at_wall;
            const double above = j + 1 < n_ ? 0.5 * (values[j] + values[j + 1])
                                 : even     ? values[j]
                                            : 2 * values[j] - below;
            slopes[j] = (above - below) / (faces_[j + 1] - faces_[j]);
        }
    }

    double iterate() {
        const double before = u_plus();
        double wall[2] = {}, wall_diffusivity[2] = {}, pinned[2] = {};
        model_.wall_values(wall_point(0), wall, wall_diffusivity);
        model_.matched_values(wall_point(0), pinned);
        for (int j = 0; j < n_; ++j) {
            cells_.state[1][j] = mean_[1][j];
            cells_.in[Row::density][j] = wall_density * wall_temperature / mean_[1][j];
            cells_.in[Row::viscosity][j] = sutherland(mean_[1][j]);
            cells_.in[Row::sound_speed][j] = 20.05 * std::sqrt(mean_[1][j]);
        }
        differentiate(mean_[0], 0, cells_.velocity_gradient[1], false);
        differentiate(mean_[1], wall_temperature, cells_.state_gradient[3], false);
        for (int s = 0; s < 2; ++s) differentiate(cells_.scalars[s], wall[s], cells_.scalar_gradient[2 * s + 1], true);
        cells_.evaluate(model_);
        double change = 0;
        for (size_t s = 0; s < model_.scalars().size(); ++s)
            change += relax_scalar(s, wall[s], wall_diffusivity[s], pinned[s]);
        matched_ ? match_first_cell() : resolve_first_cell();
        integrate_outward();
        return change + std::abs(u_plus() / before - 1);
    }

    /// One implicit step in pseudo-time, by Thomas's algorithm.
    double relax_scalar(int s, double wall, double wall_diffusivity, double pinned) {
        double *value = cells_.scalars[s], upper[batch_size], step[batch_size], change = 0;
        const auto link = [&](int j) {
            if (j == n_) return 0.0;
            return j ? 0.5 * (cells_.diffusivity[s][j - 1] + cells_.diffusivity[s][j]) / (y(j) - y(j - 1))
                     : wall_diffusivity / y(0);
        };
        for (int j = 0; j < n_; ++j) {
            const double size = faces_[j + 1] - faces_[j], below = link(j), above = link(j + 1);
            const double inertia = size * (2 * cells_.in[Row::density][j] * cells_.velocity_gradient[1][j] +
                                           3 * std::abs(cells_.source[s][j]) / value[j]);
            const double imbalance = size * cells_.source[s][j] + below * ((j ? value[j - 1] : wall) - value[j]) +
                                     above * (value[j + 1] - value[j]);
            const double pivot = inertia + below + above - (j ? below * upper[j - 1] : 0);
            upper[j] = above / pivot;
            step[j] = (imbalance + (j ? below * step[j - 1] : 0)) / pivot;
            if (j == 0 && matched_) upper[0] = 0, step[0] = pinned - value[0];
        }
        for (int j = n_ - 1; j >= 0; --j) {
            if (j + 1 < n_) step[j] += upper[j] * step[j + 1];
            value[j] = std::max(value[j] + step[j], 0.1 * value[j]);
        }
        return change + std::abs(step[n_ - 1] / value[n_ - 1]);
    }

    void resolve_first_cell() {
        mean_[0][0] = stress() * y(0) / wall_viscosity;
        mean_[1][0] = wall_temperature + heat_flux() * y(0) * 0.72 / (wall_viscosity * heat_capacity);
    }

    void match_first_cell() {
        const double viscosity = cells_.in[Row::viscosity][0];
        const WallMatch match =
            law_({cells_.in[Row::density][0], mean_[1][0], viscosity, viscosity * heat_capacity / 0.72, heat_capacity,
                  mean_[0][0], y(0), 0, wall_point(0).roughness},
                 {WallHeating::Kind::heat_flux, heat_flux()});
        mean_[0][0] *= std::sqrt(stress() / (match.drag * mean_[0][0]));
        mean_[1][0] = std::max(mean_[1][0] + 0.5 * (wall_temperature - match.temperature), 100.0);
    }

    /// The mean flow follows from the viscosities; it moves only part of the way, or the iteration would swing.
    void integrate_outward() {
        double u = mean_[0][0], t = mean_[1][0];
        for (int j = 1; j < n_; ++j) {
            const double viscosity = 0.5 * (cells_.in[Row::viscosity][j - 1] + cells_.in[Row::viscosity][j]);
            const double eddy = 0.5 * (cells_.eddy[0][j - 1] + cells_.eddy[0][j]), gap = y(j) - y(j - 1);
            const double gain = stress() * gap / (viscosity + eddy);
            t += (heat_flux() - stress() * (u + 0.5 * gain)) * gap / (heat_capacity * (viscosity / 0.72 + eddy / 0.9));
            u += gain;
            mean_[0][j] += 0.3 * (u - mean_[0][j]);
            mean_[1][j] += 0.3 * (std::max(t, 50.0) - mean_[1][j]);
        }
    }

    const TurbulenceModel& model_;
    WallMatching law_;
    Conditions given_;
    bool matched_;
    std::vector<double> faces_;
    int n_;
    TurbulentCells cells_;
    Field mean_;  ///< Velocity and temperature.
};

}  // namespace gusset
