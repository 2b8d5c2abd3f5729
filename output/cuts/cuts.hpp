#pragma once

#include "coupling/progress.hpp"
#include "mesh/connectivity.hpp"
#include "output/flow/snapshot.hpp"

#include <memory>

namespace gusset {

/// Rows of figures under named columns. A figure that has no meaning in a row is NaN.
struct CutTable {
    std::string name;
    std::vector<std::string> columns;
    std::vector<std::vector<double>> rows;
};

/// What the cuts of one solution show; docs/performance-measures.md defines every figure.
struct CutFigures {
    std::vector<std::pair<std::string, Figures>> planes, components;
    std::vector<CutTable> sweeps, lines;
    Figures performance;
    std::vector<std::string> warnings;
};

/// A case's `planes`, `sweeps`, `lines`, `probes` and `performance`, under `output`.
/// Calls that take a snapshot are collective, and give the same answer on every rank.
class Cuts {
public:
    /// Reads those entries, and touches no file.
    explicit Cuts(const Config& whole_case);
    ~Cuts();

    // These two are called once, before all else. They do not read the snapshot's values.

    /// Refuses a plane or a line that misses the grid.
    void check(const Snapshot& snapshot) const;
    /// Moves a probe that lies a hair inside a wall onto it, with a note on the root. Refuses one that lies further.
    /// `grid` and `connectivity` are the root's.
    void place_probes(const Snapshot& snapshot, const Grid& grid, const Connectivity& connectivity,
                      std::vector<std::string>& notes);

    bool has_probes() const;
    /// "NAME.pressure" and so on. Cheap enough for every time step.
    Figures read_probes(const Snapshot& snapshot) const;

    bool has_planes() const;
    std::vector<std::pair<std::string, Figures>> measure_planes(const Snapshot& snapshot) const;
    /// Whether the flow is supersonic on the throat's plane; false if there is none.
    bool is_started(const Snapshot& snapshot) const;
    /// Without the sweeps and the lines.
    CutFigures measure_figures(const Snapshot& snapshot) const;
    CutFigures evaluate(const Snapshot& snapshot) const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace gusset
