#pragma once

#include <string>

namespace gusset {

/// The folder of one run, held by the root. The system releases its lock however the process ends.
class RunFolder {
public:
    /// Makes the folder if need be. Throws InputError if it cannot be written to or another run has it.
    explicit RunFolder(std::string path);
    RunFolder(const RunFolder&) = delete;
    RunFolder& operator=(const RunFolder&) = delete;
    ~RunFolder();

    /// False on a file system that has no locks.
    bool locked() const { return locked_; }

    /// Moves an earlier run's files, and no others, to the first free earlier/N. Returns that path; empty if there
    /// was nothing to move.
    std::string move_results_aside() const;

private:
    std::string path_;
    int lock_ = -1;
    bool locked_ = false;
};

}  // namespace gusset
