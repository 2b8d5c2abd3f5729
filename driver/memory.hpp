#pragma once

#include "driver/case/case.hpp"
#include "driver/memory_limits.hpp"
#include "driver/part_size.hpp"

namespace gusset {

/// A peak of resident memory [bytes]. How many Krylov vectors a run takes, and whether it adds multigrid or freezes its
/// limiter, depends on its flow.
struct MemoryNeed {
    double least = 0;     ///< The arrays that no run can do without.
    double expected = 0;  ///< With the program itself, and what a usual run adds.
    double most = 0;      ///< With all that a hard one may add.

    MemoryNeed operator+(const MemoryNeed& other) const {
        return {least + other.least, expected + other.expected, most + other.most};
    }
};

/// For a rank that has this part, and that holds `resident` before its Domain is made.
MemoryNeed predict_memory(const PartSize& part, const Case& setup, const ResidentMemory& resident);

/// What one rank needs, and where from.
struct MemoryClaim {
    MemoryNeed need;
    double held = 0;  ///< [bytes] of that which the pools have given it already.
    std::vector<MemoryPool> pools;

    template <class Archive>
    void members(Archive& archive) {
        archive(need, held, pools);
    }
};

/// The memory of a whole run, and whether there is room for it.
struct MemoryForecast {
    enum class Fit { ample, doubtful, impossible };

    /// From every rank's claim. `method` is the case's, for the advice.
    MemoryForecast(const std::vector<MemoryClaim>& claims, const std::string& method);

    std::string summary;  ///< "The run will need about 930 MB of memory ..."
    Fit fit = Fit::ample;
    std::string shortage;  ///< What is lacking and what to do; empty if there is ample room.
};

/// A run cannot fit. Every rank throws it together.
class MemoryError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// These are collective. They throw InputError if a count would overflow, and to a run that cannot fit, MemoryError.

/// As soon as the grid has been read, from the counts of what each rank holds of it.
void admit_grid(const SpreadGrid& unjoined, const Case& setup, Purpose purpose);

/// Before a grid of `factor` times the cells is made, which nobody has asked for by its size: so a doubtful fit is
/// refused too.
void admit_finer(const Part& part, double factor, const Case& setup);

/// Before the Domain is made. It warns at once of a doubtful fit, since the system may then kill a run without a word.
MemoryForecast admit_part(const PartSize& part, const Case& setup, Purpose purpose);

}  // namespace gusset
