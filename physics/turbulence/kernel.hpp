#pragma once

#include "physics/turbulence/model.hpp"
#include "physics/turbulence/tensor.hpp"

namespace gusset {

/// One vector of cells, as a model's `terms` function reads and writes it. SI units.
template <int Dim>
class CellLanes {
public:
    GUSSET_INLINE CellLanes(const TurbulenceCells& cells, const TurbulenceTerms& terms, int entry)
        : cells_(cells), terms_(terms), entry_(entry) {}

    GUSSET_INLINE Lanes density() const { return load(cells_.density + entry_); }
    GUSSET_INLINE Lanes viscosity() const { return load(cells_.viscosity + entry_); }
    GUSSET_INLINE Lanes sound_speed() const { return load(cells_.sound_speed + entry_); }
    GUSSET_INLINE Lanes wall_distance() const { return load(cells_.wall_distance + entry_); }
    GUSSET_INLINE Lanes filter_width() const { return load(cells_.filter_width + entry_); }
    /// The edge of a cube, or in 2-D a square, that has that width: the harmonic mean of a box's edges.
    GUSSET_INLINE Lanes mean_edge() const { return (2.0 * Dim) * filter_width(); }
    GUSSET_INLINE Lanes longest_edge() const { return load(cells_.longest_edge + entry_); }
    GUSSET_INLINE Lanes intermittency() const {
        return cells_.intermittency ? load(cells_.intermittency + entry_) : Lanes(1.0);
    }
    GUSSET_INLINE Lanes scalar(int index) const { return load(cells_.scalars[index] + entry_); }
    GUSSET_INLINE LaneVector<Dim> scalar_gradient(int index) const {
        return load_vector<Dim>(cells_.scalar_gradient.from(Dim * index), entry_);
    }
    /// The derivative of the logarithm of density along `vector`, from p = rho R T with R the sum of Y_s R_s.
    GUSSET_INLINE Lanes density_change(const LaneVector<Dim>& vector) const {
        if (!cells_.state) return 0.0;
        const auto change = [&](int row) {
            const LaneVector<Dim> gradient = load_vector<Dim>(cells_.state_gradient.from(Dim * row), entry_);
            return dot(gradient, vector) * reciprocal(load(cells_.state[row] + entry_));
        };
        const Lanes at_fixed_composition = change(0) - change(1);
        if (cells_.gas_constants.empty()) return at_fixed_composition;
        Lanes constant_change(0.0);
        for (int s = 0; s < std::ssize(cells_.gas_constants); ++s)
            constant_change +=
                cells_.gas_constants[s] * dot(load_vector<Dim>(cells_.fraction_gradient.from(Dim * s), entry_), vector);
        const Lanes inverse_constant =
            density() * load(cells_.state[1] + entry_) * reciprocal(load(cells_.state[0] + entry_));
        return at_fixed_composition - constant_change * inverse_constant;
    }

    /// du_i/dx_j
    GUSSET_INLINE Tensor<Dim> velocity_gradient() const {
        return Tensor<Dim>::of([&](int i, int j) { return load(cells_.velocity_gradient[Dim * i + j] + entry_); },
                               cells_.hoop_strain ? load(cells_.hoop_strain + entry_) : Lanes(0.0));
    }
    /// The rate of strain, less its trace.
    GUSSET_INLINE Tensor<Dim> strain() const { return velocity_gradient().symmetric().deviator(); }
    GUSSET_INLINE Tensor<Dim> rotation() const { return velocity_gradient().antisymmetric(); }
    /// 2 S_ij S_ij of that strain (thesis 2.49): eddy viscosity times it is the work of Boussinesq's stress.
    GUSSET_INLINE Lanes strain_squared() const {
        const Tensor<Dim> rate = strain();
        return 2.0 * contract(rate, rate);
    }
    GUSSET_INLINE Lanes vorticity_squared() const {
        const Tensor<Dim> w = rotation();
        Lanes sum = square(w.at[0][1]);
        if constexpr (Dim == 3) sum += square(w.at[0][2]) + square(w.at[1][2]);
        return 4.0 * sum;
    }

    GUSSET_INLINE void set_eddy_viscosity(const Lanes& value) const { store(terms_.eddy_viscosity + entry_, value); }
    GUSSET_INLINE void set_equation(int scalar, const Lanes& diffusivity, const Lanes& source) const {
        store(terms_.diffusivity[scalar] + entry_, diffusivity);
        store(terms_.source[scalar] + entry_, source);
    }
    GUSSET_INLINE void set_unresolved(const Lanes& energy, const Lanes& les_share) const {
        if (!terms_.unresolved) return;
        store(terms_.unresolved[UnresolvedRow::energy] + entry_, energy);
        store(terms_.unresolved[UnresolvedRow::les_share] + entry_, les_share);
    }
    /// For a model that has no k: Bradshaw's shear stress of 0.3 k. With Smagorinsky's textbook constant that is
    /// Yoshizawa's subgrid energy too.
    GUSSET_INLINE void estimate_unresolved(const Lanes& eddy, const Lanes& les_share) const {
        if (terms_.unresolved) set_unresolved(eddy * root(strain_squared()) * reciprocal(0.3 * density()), les_share);
    }
    GUSSET_INLINE void set_extra_stress(const Tensor<Dim>& stress) const {
        const Rows rows = terms_.extra_stress.at(entry_);
        store(rows[0], stress.at[0][0]);
        store(rows[1], stress.at[1][1]);
        store(rows[2], stress.at[0][1]);
        store(rows[3], stress.zz());
        if constexpr (Dim == 3) {
            store(rows[4], stress.at[0][2]);
            store(rows[5], stress.at[1][2]);
        }
    }

private:
    const TurbulenceCells& cells_;
    const TurbulenceTerms& terms_;
    int entry_;
};

/// Runs a model's `template <int Dim> void terms(const CellLanes<Dim>&) const` over a batch.
template <class Model>
class Vectorised final : public Model {
public:
    using Model::Model;

    void evaluate(const TurbulenceCells& cells, const TurbulenceTerms& terms) const override {
        cells.dimension == 2 ? sweep<2>(cells, terms) : sweep<3>(cells, terms);
    }

private:
    template <int Dim>
    [[gnu::flatten]] void sweep(const TurbulenceCells cells, const TurbulenceTerms out) const {
        for (int entry = 0; entry < cells.count; entry += lane_count) this->terms(CellLanes<Dim>(cells, out, entry));
    }
};

template <class Model>
std::unique_ptr<TurbulenceModel> make_model(const Config& turbulence) {
    std::vector<std::string> keys = Model::keys();
    keys.insert(keys.end(), {"model", "prandtl", "schmidt", "chemistry", "mixing-constant", "laminar"});
    turbulence.allow(keys);
    if constexpr (std::is_constructible_v<Vectorised<Model>, Config>) {
        return std::make_unique<Vectorised<Model>>(turbulence);
    } else {
        return std::make_unique<Vectorised<Model>>();
    }
}

/// tanh(x) for x >= 0, to round-off in absolute terms, which is all that a blending weight needs.
GUSSET_INLINE Lanes saturate(const Lanes& x) {
    return 1.0 - 2.0 * reciprocal(exp(2.0 * min(x, Lanes(20.0))) + 1.0);
}

/// `inner` where the weight is 1 and `outer` where it is 0.
GUSSET_INLINE Lanes blend(const Lanes& weight, double inner, double outer) {
    return outer + weight * (inner - outer);
}

}  // namespace gusset
