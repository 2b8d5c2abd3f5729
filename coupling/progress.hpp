#pragma once

#include "core/vec3.hpp"

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace gusset {

/// Named figures, in the order in which they are written.
using Figures = std::vector<std::pair<std::string, double>>;

/// One iteration or time step: a row of history.csv. The names must not change during a run.
struct Step {
    int64_t iteration = 0;
    double seconds = 0;  ///< On the clock, since this start or restart.
    double cfl = 0;
    Figures residuals;    ///< By equation: "mass" becomes the column residual_mass.
    Vec3 force, moment;   ///< On all walls and slip walls [N], [N m].
    double time = 0;      ///< At the end of the step [s]; 0 in a steady run.
    Figures extra;        ///< Further columns.
    double residual = 0;  ///< In a steady run, the relative one that is held against the tolerance.
};

/// A value for each of this rank's cells, which a checkpoint saves and restores.
struct CellRow {
    std::string name;
    double* values;
};

/// All that a run needs to go on exactly as if it had not stopped.
struct RunState {
    int64_t iteration = 0;
    double time = 0;                                    ///< [s]
    std::map<std::string, std::vector<double>> values;  ///< The same on every rank: CFL, largest residuals, ...
    std::vector<CellRow> rows;
};

/// How a run ended.
struct Outcome {
    std::string status;   ///< converged, finished, stopped or diverged
    std::string message;  ///< Why it stopped or diverged.
    int64_t iterations = 0;
    Figures seconds;          ///< "total", "solve" and any others. The time taken to write results is added to "total".
    Figures extra;            ///< Further entries of summary.json.
    std::string stop_reason;  ///< If it stopped: iteration-limit, time-limit, signal or stall.
};

}  // namespace gusset
