#pragma once

#include <string>
#include <vector>

namespace gusset {

/// A reason to doubt a run.
struct Finding {
    std::string topic;    ///< One of those in docs/results.md.
    std::string message;  ///< The figure, and what to do.
};
using Findings = std::vector<Finding>;

/// Whether to trust a run.
struct Verdict {
    Findings findings;
    bool steady = true;

    std::string headline() const {
        if (findings.empty()) {
            return steady ? "Verdict: clean. The figures have settled, the balances close, and no check found a fault."
                          : "Verdict: clean. The run reached its end, and no check found a fault.";
        }
        const std::string count = findings.size() == 1 ? "1 finding" : std::to_string(findings.size()) + " findings";
        return "Verdict: " + count + " to look into before you trust this run.";
    }

    /// The headline, then a line for each finding.
    std::string text() const {
        std::string lines = headline();
        for (const Finding& finding : findings) lines += "\n  - " + finding.topic + ": " + finding.message;
        return lines;
    }
};

}  // namespace gusset
