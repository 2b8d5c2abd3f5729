#pragma once

#include "solver/solids/conduction_operator.hpp"

#include <memory>

namespace gusset {

/// The solids' heat balance on one rank: each cell's net outflow, and Newton's linear system for it.
class SolidSystem {
public:
    SolidSystem(const SolidMesh& mesh, std::vector<SolidMesh::Contact> contacts);
    ~SolidSystem();

    /// Whether its preconditioner is an exact factor, and not algebraic multigrid.
    static bool is_factored(int64_t cells, int dimension) { return dimension == 2 || cells < 20'000; }

    /// For each contact, as BackingRow has them.
    const std::vector<double>& conductances() const { return conductances_; }
    std::vector<double> back_temperatures(const std::vector<double>& temperature) const;
    /// What the cells take in [W] of the heat through each contact. The two sums are the same, to round-off.
    std::vector<double> intake(const std::vector<double>& heat) const;

    /// A cell warms at `rate` [1/s] times its temperature, less its `history` [K/s]. Both are 0 in a steady state.
    double rate = 0;
    std::vector<double> history;

    /// Where a cell's heat goes [W].
    struct Outflows {
        std::vector<double> conducted, through_surfaces, stored;
    };
    Outflows outflows(const std::vector<double>& temperature) const;

    /// `slopes` [W/K] are how fast the heat through each contact falls as its back temperature rises.
    void linearise(const std::vector<double>& temperature, const std::vector<double>& slopes);
    /// The change in temperature that takes away this surplus of heat [W].
    std::vector<double> solve(const std::vector<double>& surplus) const;

private:
    struct Petsc;
    /// The heat [W] that leaves through a surface, and its derivative by the temperature behind it.
    std::pair<double, double> loss(size_t surface, const std::vector<double>& temperature) const;
    double capacity(size_t cell) const;

    const SolidMesh& mesh_;
    ConductionOperator operator_;
    std::vector<SolidMesh::Contact> contacts_;
    std::vector<double> conductances_;
    std::vector<Weights> flows_, behind_surfaces_, behind_contacts_;
    std::unique_ptr<Petsc> petsc_;
};

}  // namespace gusset
