#pragma once

#include "chemistry/gas.hpp"
#include "physics/faces.hpp"
#include "physics/scheme_options.hpp"

namespace gusset {

/// Face states from cell values: the MUSCL step that both engines and every interface share.
/// Pressure, temperature and velocity are reconstructed, so a contact disturbs no pressure.
class Reconstruction {
public:
    Reconstruction(const SchemeOptions& options, const Gas& gas, const Layout& layout);

    /// Points the sides' `state` at the result, which lasts until the next call. At first order only the stencil's
    /// left and right are read.
    void operator()(const Stencil& stencil, Faces& faces);

    /// For `count` structured cells in a stencil without far_right: their states on their high and low faces.
    /// Second order only.
    void both_faces(const Stencil& stencil, int count, Rows high, Rows low) { limit(stencil, count, high, low); }

    int order() const { return order_; }
    void set_order(int order) { order_ = order; }
    /// How many of the primitives are reconstructed; the rest are first-order.
    int rows() const { return rows_; }

    /// From the next residual on, the limiter's weights stay as they are in that one. Every residual must begin with
    /// `rewind` and visit its faces in the same order.
    void freeze();
    void thaw();
    bool frozen() const { return mode_ != LimiterJob::Tape::off; }
    void rewind();
    /// For a limiter of whole cells: whether this residual finds new weights, as it does unless they are frozen or
    /// unwanted; and the values that LimiterJob has.
    bool limits_afresh() const { return mode_ != LimiterJob::Tape::replay && options_.limiter->name != "none"; }
    double threshold() const { return options_.limiter_threshold; }
    double kappa() const { return options_.kappa; }
    double gas_constant() const { return gas_constant_; }
    /// How far this residual has come, so that a part of it can be repeated after `rewind` and `skip_to`.
    size_t position() const { return cursor_; }
    void skip_to(size_t position) { cursor_ = position; }

private:
    void limit(const Stencil& stencil, int count, Rows left, Rows right);

    SchemeOptions options_;
    Layout layout_;
    int order_, rows_;
    double gas_constant_ = 0;
    Field left_, right_;
    LimiterJob::Tape mode_ = LimiterJob::Tape::off;
    std::vector<double> tape_;
    size_t cursor_ = 0;
};

/// Makes the mass fractions in rows of primitives sum to one.
void normalise_fractions(const Layout& layout, int count, Rows state);

}  // namespace gusset
