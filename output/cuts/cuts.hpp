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
    std::vector<std::pair<std::string, Figures>> planes;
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

    /// Refuses a plane or a line that misses the grid. Not collective.
    void check(const Grid& whole) const;
    /// On the root: moves a probe that lies a hair inside a wall onto it, with a note. Refuses one that lies further.
    void place_probes(const Grid& whole, const Connectivity& connectivity, std::vector<std::string>& notes);

    /// Call once, before `read_probes`; the snapshot's values are not read.
    void locate_probes(const Snapshot& snapshot);
    bool has_probes() const;
    /// "NAME.pressure" and so on. Cheap enough for every time step.
    Figures read_probes(const Snapshot& snapshot) const;

    bool has_planes() const;
    std::vector<std::pair<std::string, Figures>> measure_planes(const Snapshot& snapshot) const;
    CutFigures evaluate(const Snapshot& snapshot) const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace gusset
