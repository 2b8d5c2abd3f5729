#include "output/files/run_folder.hpp"

#include "core/error.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>

namespace gusset {
namespace {

namespace fs = std::filesystem;

/// Checkpoints go first, so that a kill half way through a move never leaves one without its history.
constexpr const char* result_names[] = {"checkpoints", "solution.cgns",    "summary.json", "history.csv", "probes.csv",
                                        "report.html", "report-data",      "surfaces",     "snapshots",   "lines",
                                        "sweeps",      "heat-release.csv", "spectra.csv"};

[[noreturn]] void unusable(const std::string& path, int error) {
    refuse("cannot write results to {}: {}. Choose another folder with -o.", path, std::strerror(error));
}

}  // namespace

RunFolder::RunFolder(std::string path) : path_(std::move(path)) {
    std::signal(SIGXFSZ, SIG_IGN);  // so that passing a limit on file size is an error that can be reported
    std::error_code error;
    fs::create_directories(path_, error);
    if (error) unusable(path_, error.value());
    if (access(path_.c_str(), W_OK | X_OK) != 0) unusable(path_, errno);
    lock_ = open((path_ + "/.lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock_ < 0) unusable(path_, errno);
    locked_ = flock(lock_, LOCK_EX | LOCK_NB) == 0;
    if (!locked_ && errno == EWOULDBLOCK) {
        close(lock_);
        refuse("{} is in use by another run. Wait for that one to end, or choose another folder with -o.", path_);
    }
}

RunFolder::~RunFolder() {
    close(lock_);
}

std::string RunFolder::move_results_aside() const {
    fs::path aside;
    for (const char* name : result_names) {
        const fs::path file = fs::path(path_) / name;
        if (!fs::exists(fs::symlink_status(file))) continue;
        for (int number = 1; aside.empty(); ++number) {
            const fs::path candidate = fs::path(path_) / "earlier" / std::to_string(number);
            if (fs::create_directories(candidate)) aside = candidate;
        }
        fs::rename(file, aside / name);
    }
    return aside;
}

}  // namespace gusset
