#include "driver/case/study_options.hpp"

namespace gusset {

StudyOptions::StudyOptions(const Config& whole_case) {
    const Config adapt = whole_case["adapt"], study = whole_case["grid-study"];
    grid_study = study && study.flag(false);
    if (grid_study && whole_case["time"]) {
        study.fail(
            "a grid study compares steady answers, and this run has `time`. Remove one of them; to study an unsteady "
            "flow, repeat the run with another grid.refine and time step.");
    }
    if (!adapt) return;
    if (!adapt.is_map()) adapt.fail("`adapt` needs a budget of cells, as in `adapt: {max-cells: 200000}`.");
    adapt.allow({"max-cells", "tolerance"});
    most_cells = adapt["max-cells"].integer(1, 1'000'000'000);
    tolerance = adapt["tolerance"].positive(tolerance);
    if (whole_case["time"]) {
        adapt.fail(
            "the grid is refined for a steady answer, and this run has `time`, in which its features would move out "
            "of the fine cells. Remove one of them; a steady run's solution.cgns can serve as this one's grid.file.");
    }
}

void StudyOptions::check_budget(const Config& whole_case, int64_t cells) const {
    if (!adapts() || cells <= most_cells) return;
    whole_case["adapt"]["max-cells"].fail(
        fmt::format("the grid has {} cells already, and adaptation only adds to them. Raise adapt.max-cells, or start "
                    "from a coarser grid (grid.refine, grid.coarsen).",
                    cells));
}

}  // namespace gusset
