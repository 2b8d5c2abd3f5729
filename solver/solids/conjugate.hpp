#pragma once

#include "coupling/domain.hpp"
#include "solver/solids/solid_system.hpp"

namespace gusset {

/// Conjugate heat transfer, by nonlinear elimination: every residual of the gas first solves for the solids'
/// temperatures that go with it. Newton's method on the gas is then Newton's method on both, and every other method
/// gets the coupling too. The root holds the solids. All calls are collective.
class ConjugateSolids : public Conduction {
public:
    /// `mesh` must outlive this. It and `contacts` are read on the root alone.
    ConjugateSolids(Domain& domain, const SolidMesh& mesh, std::vector<SolidMesh::Contact> contacts);

    void settle(const Conducted& conducted, bool nearby) override;

    /// Keeps the present temperatures until `begin_step`.
    void hold() { held_ = true; }
    /// From now on they are those at the end of a step of this length [s]: by backward Euler at first, then by BDF2.
    void begin_step(double duration);

    void save(RunState& state) const;
    void resume(const RunState& state);
    /// For the last residual.
    SolidState state() const;

private:
    /// The heat [W] through each contact, on every rank, at these back temperatures [K], which the root gives.
    std::vector<double> heat_at(std::vector<double> back, const Conducted& conducted);
    void set_backing(std::vector<double>& back);
    void linearise(const Conducted& conducted);
    /// One step of Newton's method, on the root. Returns its largest relative size; one at round-off is not taken.
    double improve(double last_size);

    Communicator ranks_;
    const SolidMesh& mesh_;
    std::unique_ptr<SolidSystem> system_;  ///< Null but on the root.
    std::shared_ptr<Field> backing_;
    std::vector<std::pair<int, int>> faces_;     ///< This rank's skin faces that have a contact, and its number.
    std::vector<double> temperature_, earlier_;  ///< Of the cells [K]; and at the start of the last step.
    std::vector<double> back_, heat_;            ///< Of the contacts, at the last residual.
    double last_step_ = 0;                       ///< [s]
    bool held_ = false;
};

}  // namespace gusset
