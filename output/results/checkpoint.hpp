#pragma once

#include "core/route.hpp"
#include "coupling/progress.hpp"
#include "output/results/fingerprint.hpp"

#include <set>

namespace gusset {

/// The checkpoints of a run: `latest.checkpoint`, and `previous.checkpoint` in case that is damaged.
/// docs/results.md gives the format.
class Checkpoints {
public:
    /// The fingerprints are read on the root alone.
    Checkpoints(std::string folder, Fingerprint grid, Fingerprint gas);
    static bool are_of_another_grid(const std::string& folder, const Fingerprint& grid);

    /// On the root.
    void remove_those_of_other_grids() const;

    /// Collective. Chooses the newest whole checkpoint, and says in `warnings` why one was passed over. False if
    /// there is none. Throws InputError if all are damaged, or are of another grid, gas or release.
    bool find(std::vector<std::string>& warnings);

    /// Collective, after `find`. Fills `state` and returns the names of the rows that were there to be filled.
    std::set<std::string> read(const Route& order, RunState& state) const;

    /// Collective.
    void write(const Route& order, const RunState& state);

private:
    /// What is wrong with a checkpoint; empty if it is whole. The root learns its iteration. Collective.
    std::string damage_of(const std::string& path, int64_t& iteration) const;

    Communicator ranks_;
    std::string latest_, previous_;
    std::string chosen_;
    bool latest_is_whole_ = true;
    Fingerprint grid_, gas_;
};

}  // namespace gusset
