#pragma once

#include "output/cuts/cuts.hpp"

namespace gusset {

/// Where a number stands in summary.json, as {"planes", "exit", "mach"}. A vector's components end in x, y and z.
using FigurePath = std::vector<std::string>;
using FigureValues = std::vector<std::pair<FigurePath, double>>;

/// Those of `boundaries`, `planes`, `components`, `performance`, `solids` and `heat_release`, in the summary's order.
/// Collective; the solids' are known on the root alone.
FigureValues summary_figures(const Snapshot& snapshot, const CutFigures& cuts);

/// What a figure is small or large beside: the largest of its kind, such as any boundary's mass flow.
double scale_of(const FigurePath& path, const FigureValues& all);

/// Whether the figure is among those that the case is run for: its `performance`; failing that, its planes' means and
/// the loads on its walls.
bool is_headline_kind(const FigurePath& path, const Config& whole_case);
/// The same, unless it is nothing beside its kind, like the lift of a symmetric body.
bool is_headline(const FigurePath& path, const FigureValues& all, const Config& whole_case);

/// "planes.exit.mach"
std::string name_of(const FigurePath& path);

/// A figure on the grids of a study, and how far it may be from its value on an infinitely fine one.
struct StudiedFigure {
    FigurePath path;
    bool headline = false;
    std::vector<double> values;
    double iteration_error = 0;
    double uncertainty = 0;  ///< A half-width.
    double order = 0;        ///< Observed; NaN if there is none.
    std::string convergence;
};

/// What a run of several grids adds to its summary.
struct Studies {
    struct Round {
        double cells, iterations, seconds;
    };
    std::vector<Round> rounds;  ///< Of adaptation.
    std::string rounds_ended_by;

    bool has_grid_study = false;
    std::vector<double> cells, cell_sizes;  ///< From the finest down; sizes are over the run's own.
    std::vector<StudiedFigure> figures;
};

}  // namespace gusset
