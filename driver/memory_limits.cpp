#include "driver/memory_limits.hpp"

#include "core/text.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <tuple>

namespace gusset {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The word after the word `label` in a file, or its first if there is no label. Empty if there is none.
std::string word_in(const std::string& path, const std::string& label = "") {
    std::ifstream file(path);
    std::string word;
    while (!label.empty() && file >> word && word != label) continue;
    return file >> word ? word : "";
}

double number_in(const std::string& path, const std::string& label, double otherwise) {
    return parse_number(word_in(path, label)).value_or(otherwise);
}

/// [bytes], from a file of /proc that counts in kB.
double proc_bytes(const std::string& path, const std::string& label, double otherwise = 0) {
    return 1024 * number_in(path, label + ":", otherwise);
}

/// The files of a version of Linux's control groups (Documentation/admin-guide/cgroup-v2.rst, cgroup-v1/memory.rst).
struct GroupFiles {
    const char *mount, *limit, *usage, *swap_limit, *statistics_prefix;
    bool swap_limit_includes_memory;
};
constexpr GroupFiles version_1{"/sys/fs/cgroup/memory",
                               "/memory.limit_in_bytes",
                               "/memory.usage_in_bytes",
                               "/memory.memsw.limit_in_bytes",
                               "total_",
                               true},
    version_2{"/sys/fs/cgroup", "/memory.max", "/memory.current", "/memory.swap.max", "", false};

/// Adds the group at `path`, and those above it, that limit memory. A container sees its own at the mount itself.
void add_groups(const std::string& root, const GroupFiles& files, std::string path, const MemoryPool& machine,
                double swap, std::vector<MemoryPool>& pools) {
    for (;; path.erase(path.rfind('/'))) {
        const std::string folder = root + files.mount + path;
        const double limit = number_in(folder + files.limit, "", unlimited);
        if (struct stat group{}; limit < machine.capacity && stat(folder.c_str(), &group) == 0) {
            const double swap_limit =
                number_in(folder + files.swap_limit, "", unlimited) - (files.swap_limit_includes_memory ? limit : 0);
            double used = number_in(folder + files.usage, "", 0);
            for (const char* cache : {"active_file", "inactive_file"})
                used -= number_in(folder + "/memory.stat", files.statistics_prefix + std::string(cache), 0);
            pools.push_back({fmt::format("{} group {}", machine.key, group.st_ino),
                             "that this job or container is allowed (its cgroup's limit)",
                             limit + std::min(swap, swap_limit), limit - used});
        }
        if (path.find('/') == std::string::npos) return;
    }
}

}  // namespace

std::vector<MemoryPool> memory_pools(const std::string& root) {
    const std::string meminfo = root + "/proc/meminfo";
    const double swap = proc_bytes(meminfo, "SwapTotal");
    // Containers may have one host name on many machines, or many on one; and machines restored from one image may
    // have one boot's number. With both in the key, no ranks are summed that do not belong together.
    const MemoryPool machine{
        word_in(root + "/proc/sys/kernel/random/boot_id") + word_in(root + "/proc/sys/kernel/hostname"),
        "of this machine", proc_bytes(meminfo, "MemTotal", unlimited) + swap,
        proc_bytes(meminfo, "MemAvailable", unlimited)};
    std::vector<MemoryPool> pools;
    if (machine.capacity < unlimited) pools.push_back(machine);

    std::ifstream groups(root + "/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {  // number:controllers:path
        const size_t first = line.find(':'), second = line.find(':', first + 1);
        if (second == std::string::npos) continue;
        const std::string path = line.substr(second + 1) == "/" ? "" : line.substr(second + 1);
        if (second == first + 1) add_groups(root, version_2, path, machine, swap, pools);
        if (std::ranges::count(split(line.substr(first + 1, second - first - 1), ','), "memory"))
            add_groups(root, version_1, path, machine, swap, pools);
    }

    for (const auto& [resource, option, usage] : {std::tuple{RLIMIT_AS, 'v', "VmSize"}, {RLIMIT_DATA, 'd', "VmData"}}) {
        rlimit limit{};
        if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
        const auto bytes = static_cast<double>(limit.rlim_cur);
        pools.push_back({fmt::format("{} process {} {}", machine.key, getpid(), option),
                         fmt::format("that `ulimit -{}` allows a rank", option), bytes,
                         bytes - proc_bytes(root + "/proc/self/status", usage)});
    }
    return pools;
}

ResidentMemory resident_memory() {
    const std::string status = "/proc/self/status";
    return {proc_bytes(status, "VmRSS"), proc_bytes(status, "VmHWM"), proc_bytes(status, "RssAnon")};
}

}  // namespace gusset
