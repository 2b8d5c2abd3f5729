#include "output/results/output_options.hpp"

namespace gusset {

OutputOptions read_output_options(const Config& whole_case) {
    constexpr int most = 1'000'000'000;
    const Config output = whole_case["output"];
    output.allow({"checkpoint-every", "checkpoint-seconds", "snapshots", "averages", "planes", "sweeps", "lines",
                  "probes", "performance", "measurements"});
    const auto require_time = [&](const Config& entry) {
        if (!whole_case["time"]) entry.fail(entry.key() + " needs a time-accurate run: add `time: {end: SECONDS}`.");
    };

    OutputOptions options;
    if (const Config every = output["checkpoint-every"]) options.checkpoint_every = every.integer(1, most);
    if (!options.checkpoint_every || output["checkpoint-seconds"]) {
        options.checkpoint_seconds = output["checkpoint-seconds"].positive(300);
    }
    if (const Config snapshots = output["snapshots"]) {
        const Config every = snapshots["every"], interval = snapshots["interval"];
        snapshots.allow({"every", "interval"});
        if (bool(every) == bool(interval))
            snapshots.fail("output.snapshots takes one of `every` (steps) and `interval` (seconds).");
        if (every) {
            options.snapshot_every = every.integer(1, most);
        } else {
            require_time(interval);
            options.snapshot_interval = interval.positive();
        }
    }
    const Config averages = output["averages"];
    if (averages.is_scalar() ? averages.flag(false) : bool(averages)) {
        require_time(averages);
        options.averages_start = 0;
        if (averages.is_scalar()) return options;
        averages.allow({"start", "every"});
        options.averages_start = averages["start"].number(0);
        options.averages_every = averages["every"].integer(1, most, 1);
        if (*options.averages_start < 0) averages["start"].fail("output.averages.start must not be negative.");
    }
    return options;
}

}  // namespace gusset
