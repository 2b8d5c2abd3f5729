#include "driver/run_case.hpp"

#include "driver/studies/adaptation.hpp"
#include "driver/studies/grid_study.hpp"

namespace gusset {

Exit run_case(const Config& config, const RunRequest& request) {
    if (config["adapt"]) return run_adaptation(config, request.folder, request.restart, request.timing);
    Simulation simulation(config, "", request.restart ? request.folder : "");
    if (request.neighbours.nearest && !simulation.setup().time) simulation.start_near(request.neighbours);
    stop_on_signals();
    March::End end = simulation.solve(request.folder, request.restart ? Opening::restart : Opening::fresh);
    simulation.conclude(end);
    Studies studies;
    if (simulation.setup().studies.grid_study) study_grid(simulation, {}, end, studies);
    return simulation.report(end, request.timing, studies);
}

}  // namespace gusset
