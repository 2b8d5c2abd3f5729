#pragma once

#include <string>
#include <vector>

namespace gusset {

/// Memory that one or more ranks draw on: a machine's, a control group's, or a process's under `ulimit`.
struct MemoryPool {
    std::string key;      ///< The same on all the ranks that share it, and on no others.
    std::string name;     ///< To follow "more than the 4 GB": "of this machine".
    double capacity = 0;  ///< [bytes] that can never be passed, swap included.
    double free = 0;      ///< [bytes] that can be taken now without swapping, besides what the ranks hold already.

    template <class Archive>
    void members(Archive& archive) {
        archive(key, name, capacity, free);
    }
};

/// This process's, from Linux's /proc and /sys under `root`. Any that cannot be read is left out.
std::vector<MemoryPool> memory_pools(const std::string& root = "");

/// [bytes] that this process holds; 0 where Linux does not say.
struct ResidentMemory {
    double now, peak;
    double own;  ///< Of `now`, the part that is not pages of files, which ranks share and the system can drop.
};
ResidentMemory resident_memory();

}  // namespace gusset
