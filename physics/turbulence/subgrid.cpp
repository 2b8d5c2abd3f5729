#include "physics/turbulence/kernel.hpp"

namespace gusset {

/// An eddy viscosity for large-eddy simulation: density times a length squared times a rate of the resolved flow.
class SubgridModel : public AlgebraicModel {
public:
    static std::vector<std::string> keys() { return {"constant"}; }
    bool is_subgrid() const override { return true; }

protected:
    template <int Dim>
    GUSSET_INLINE static void set_viscosity(const CellLanes<Dim>& cell, const Lanes& length, const Lanes& rate) {
        const Lanes eddy = cell.density() * square(length) * rate;
        cell.set_eddy_viscosity(eddy);
        cell.estimate_unresolved(eddy, 1.0);
    }
};

/// Smagorinsky's model with the thesis's filter width, volume over surface area (2.78, 2.79): a sixth of a cube's edge.
class Smagorinsky : public SubgridModel {
public:
    explicit Smagorinsky(const Config& options) : constant_(options["constant"].positive(0.1)) {}

protected:
    template <int Dim>
    void terms(const CellLanes<Dim>& cell) const {
        set_viscosity(cell, constant_ * cell.filter_width(), root(cell.strain_squared()));
    }

private:
    double constant_;
};

/// Nicoud and Ducros's wall-adapting model, which vanishes in pure shear and as the cube of the distance to a wall.
/// Its usual constant goes with a cube's edge, so the filter width is scaled to that.
class Wale : public SubgridModel {
public:
    explicit Wale(const Config& options) : constant_(options["constant"].positive(0.5)) {}

protected:
    template <int Dim>
    void terms(const CellLanes<Dim>& cell) const {
        const Tensor<Dim> gradient = cell.velocity_gradient(), strain = gradient.symmetric();
        const Tensor<Dim> squared = (gradient * gradient).symmetric().deviator();
        const Lanes s = contract(strain, strain), d = root(contract(squared, squared));
        const Lanes rate = d * square(d) * reciprocal(square(s) * root(s) + square(d) * root(d) + 1e-200);
        set_viscosity(cell, constant_ * cell.mean_edge(), rate);
    }

private:
    double constant_;
};

/// Vreman's model (Phys. Fluids 16, 2004), which vanishes in laminar shear. Its constant is 2.5 times the square of
/// Smagorinsky's 0.17. One width stands for his three, since a cell need not lie along the axes.
class Vreman : public SubgridModel {
public:
    explicit Vreman(const Config& options) : constant_(options["constant"].positive(0.07)) {}

protected:
    template <int Dim>
    void terms(const CellLanes<Dim>& cell) const {
        // His B is the second invariant of the gradient times its transpose: the sum of its squared minors.
        const Tensor<Dim> g = cell.velocity_gradient();
        Lanes minors(0.0);
        for (int i = 0; i < Dim * Dim; ++i) {
            const int row = i / Dim, column = i % Dim;
            if constexpr (Dim == 2) minors += square(g.hoop * g.at[row][column]);
            for (int k = row + 1; k < Dim; ++k) {
                for (int l = column + 1; l < Dim; ++l)
                    minors += square(g.at[row][column] * g.at[k][l] - g.at[row][l] * g.at[k][column]);
            }
        }
        set_viscosity(cell, cell.mean_edge(), constant_ * root(minors * reciprocal(contract(g, g) + 1e-200)));
    }

private:
    double constant_;
};

template std::unique_ptr<TurbulenceModel> make_model<Vreman>(const Config&);
template std::unique_ptr<TurbulenceModel> make_model<Smagorinsky>(const Config&);
template std::unique_ptr<TurbulenceModel> make_model<Wale>(const Config&);

}  // namespace gusset
