#pragma once

#include "driver/case/face_selector.hpp"
#include "driver/case/grid_source.hpp"
#include "driver/case/study_options.hpp"
#include "solver/marching/time_options.hpp"
#include "solver/methods/method.hpp"

namespace gusset {

/// A case file, read and checked. Every rank has one.
struct Case {
    /// Reads all that does not depend on the grid, so that most mistakes show before a large grid is loaded.
    explicit Case(const Config& config);
    /// Reads the rest, once the grid's dimension is known.
    void complete(int dimension, bool wedge = false);

    /// Conditions keep what they are told of their faces, so each domain needs its own.
    std::vector<NamedBoundary> make_boundaries() const;
    /// Whether `initial` is one uniform state, with or without regions, and not a flow field from a file.
    bool starts_from_states() const;
    /// On choices that are allowed, but may not do what the user expects.
    std::vector<std::string> advice(bool has_blocks) const;
    /// Whether the gas is solved as a steady flow: once, or at each step of a quasi-steady march.
    bool has_steady_gas() const { return !time || time->method == TimeOptions::Method::quasi_steady; }
    BoundaryContext context() const { return {model, states, initial, config["boundaries"], time.has_value()}; }

    Config config;
    GridSource grid;
    StudyOptions studies{config};
    std::vector<FaceSelector> selectors;
    std::optional<TimeOptions> time;
    SolverOptions solver;

    Geometry geometry = Geometry::three_d;
    FlowModel model;
    std::map<std::string, FlowState> states;
    FlowState initial;  ///< The state that `initial` names.

private:
    void read_boundaries();
    bool must_start() const;
};

}  // namespace gusset
