#pragma once

#include "coupling/domain.hpp"

namespace gusset {

/// The gas's reactions in a form that is linear about one state, for the products of a Krylov method. It keeps a few
/// derivatives for each reaction, so it needs no exponential or fit.
class LinearSources {
public:
    explicit LinearSources(Domain& domain);

    /// Whether the gas has such a form. If not, the others do nothing.
    bool apply() const { return terms_ > 0; }
    /// About the domain's present state. Takes the reactions out of its `residual`.
    void linearise(Rows residual);
    /// Adds to a batch of the residual what the reactions make of a small change in the partial pressures, the
    /// temperature and the turbulence, given in the conserved rows, which it overwrites. `conserved` has the state.
    void add_change(int first, int count, ConstRows conserved, Rows change, Rows residual);

private:
    float* slopes_at(int first) { return &slopes_[size_t(first) * terms_]; }

    Domain& domain_;
    int terms_;
    AlignedVector<float> slopes_;
    Field rates_;
};

}  // namespace gusset
