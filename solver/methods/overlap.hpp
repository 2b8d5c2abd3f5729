#pragma once

#include "solver/methods/preconditioner.hpp"

namespace gusset {

/// Carries a preconditioner across the seams between ranks, where its factorisation stops.
///
/// The other ranks' changes leave a residual in the cells along those seams. That is swept again, on a band a few cells
/// deep. It does what the overlap of a Schwarz method does, but no rank factors another's cells.
class Overlap {
public:
    /// All three must outlive it.
    Overlap(Domain& domain, const Scales& scales, Preconditioner& preconditioner);

    /// Improves a `change` in the scaled unknowns that the preconditioner has found. Collective.
    void correct(Rows change);

private:
    /// The derivative of a batch's first-order flows along the change beyond it.
    ConstRows flows_from_beyond(const Skin::Batch& batch);

    Domain& domain_;
    const Scales& scales_;
    Preconditioner& preconditioner_;
    int size_ = domain_.layout().conserved();
    Band band_;
    std::vector<int> cells_;   ///< Of the band's rows.
    std::vector<int> places_;  ///< Each seam face's among those, or -1 if the factorisation reaches across it.
    Field values_, beyond_{size_, domain_.skin().seam_count()};
    Field flows_{size_, batch_size}, unknowns_ = flows_, sizes_ = flows_;
    Field inside_{domain_.layout().primitives(), batch_size}, moved_ = inside_;
    Field closure_{domain_.layout().closures(), batch_size};
};

}  // namespace gusset
