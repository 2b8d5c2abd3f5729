#pragma once

#include "coupling/progress.hpp"
#include "output/flow/balance.hpp"
#include "output/flow/snapshot.hpp"
#include "output/results/figures.hpp"
#include "output/verdict/verdict.hpp"

namespace gusset {

constexpr int summary_version = 1;

/// What goes into summary.json besides what the snapshot holds.
struct SummaryInput {
    std::string case_file;
    Outcome outcome;
    Verdict verdict;
    std::vector<std::string> warnings;
    std::vector<std::string> surface_files;  ///< For each boundary.
    /// Figures by where they go: {"planes", "throat"} is the entry "throat" of the entry "planes".
    std::vector<std::pair<std::vector<std::string>, Figures>> groups;
    /// The same for the names of files.
    std::vector<std::pair<std::vector<std::string>, std::string>> files;
    Studies studies;
};

/// Collective.
void write_summary(const std::string& path, const Snapshot& snapshot, const Census& census, const SummaryInput& input);

}  // namespace gusset
