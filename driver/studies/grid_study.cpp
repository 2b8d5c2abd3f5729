#include "driver/studies/grid_study.hpp"

#include "core/text.hpp"
#include "driver/memory.hpp"
#include "driver/studies/own_mesh.hpp"

namespace gusset {
namespace {

/// Fewer cells than these are too far from the answer to extrapolate from.
constexpr double fewest_cells(int dimension) {
    return dimension == 3 ? 1000 : 200;
}
/// The second of two finer grids is solved only if it has no more than these.
constexpr double most_cells_of_finest = 1e6;

/// The grids beside a run's own.
class Companions {
public:
    Companions(Simulation& run, March::End& end) : run_(run), end_(end), nearest_(&run) {}

    /// Solves the case on cells `fineness` times as fine as its own. Nothing if that cannot be done, and `obstacle`
    /// says why.
    std::optional<Answer> solve(double fineness) {
        try {
            if (fineness > 1) admit_finer(run_.domain().part(), std::pow(fineness, dimension()), run_.setup());
            // A start from the answer nearby is quickest, and keeps to its branch where a flow has several.
            for (const bool warm : {true, false}) {
                auto other = std::make_unique<Simulation>(run_.setup().config, choose(fineness));
                if (warm) other->start_from(nearest_->flow_for(other->domain().part().grid));
                const March::End end = other->solve_unrecorded();
                if (end.stop_reason == "signal" || end.stop_reason == "time-limit") end_ = end;
                obstacle = fmt::format("on {} cells the run {}", other->domain().part().total_cells, end.status);
                if (end_.status != "converged") return {};
                if (end.status != "converged") continue;
                Answer answer = other->answer();
                run_.say(fmt::format("The grid study solved {:.0f} cells in {} iterations.", answer.cells,
                                     other->iterations()));
                other->release_solver();
                nearest_ = (last_ = std::move(other)).get();
                return answer;
            }
        } catch (const InputError& error) {
            obstacle = error.what();
        } catch (const MemoryError& error) {
            obstacle = error.what();
        }
        return {};
    }

    void go_back() { nearest_ = &run_; }
    int dimension() const { return run_.domain().layout().dimension; }

    std::string obstacle = "no other grid can be made";

private:
    GridChoice choose(double fineness) {
        GridChoice choice{.fineness = fineness};
        if (fineness > 1 && !run_.setup().config["grid"]["blocks"]) {
            choice = {.is_refined = true};
            Communicator().on_root([&] {
                if (!own_) own_.emplace(run_.setup().config);
                for (; refined_by_ < fineness; refined_by_ *= 2) refine_uniformly(own_->mesh, *own_->surface);
                std::vector<int> order;
                choice = own_->choice_of(own_->mesh, order);
            });
        }
        choice.is_companion = true;
        choice.started = run_.started();
        return choice;
    }

    Simulation& run_;
    March::End& end_;
    std::unique_ptr<Simulation> last_;
    Simulation* nearest_;
    std::optional<OwnMesh> own_;
    double refined_by_ = 1;
};

/// Two or three, from the finest down, if they can be had. `directions` is how many the grids differ in.
std::vector<Answer> gather_answers(Simulation& run, const std::vector<Answer>& rounds, Companions& companions,
                                   double& directions) {
    std::vector<Answer> answers{run.answer()};
    directions = companions.dimension();
    // Roache asks that sizes differ by 1.3 at least, so that their effect stands out of the noise.
    const double least_ratio = std::pow(1.3, directions);
    for (auto round = rounds.rbegin(); round != rounds.rend() && answers.size() < 3; ++round) {
        if (least_ratio * round->cells <= answers.back().cells) answers.push_back(*round);
    }
    const double own_cells = rounds.empty() ? answers[0].cells : rounds[0].cells;
    double cells = own_cells;
    const auto take = [&](double fineness) {
        const std::optional<Answer> answer = answers.size() < 3 ? companions.solve(fineness) : std::nullopt;
        if (!answer || (fineness < 1 && 1.25 * answer->cells > cells)) return false;
        // A grid that is one cell thick stays so.
        if (rounds.empty() && answers.size() == 1)
            directions = std::clamp(std::round(std::log(answer->cells / cells) / std::log(fineness)), 1.0, directions);
        cells = answer->cells;
        answers.insert(fineness < 1 ? answers.end() : answers.begin(), *answer);
        return true;
    };
    // A grid that Gusset makes can have any size. One from a file is thinned by whole numbers, and refined by halving.
    const bool is_made(run.setup().config["grid"]["blocks"]);
    const double room = std::pow(own_cells / fewest_cells(companions.dimension()), 1 / directions);
    const double step = is_made ? std::clamp(std::sqrt(room), 1.5, 2.0) : 2;
    for (const double coarseness : {step, is_made || room >= 4 ? step * step : 3}) {
        if (coarseness > 1.001 * room || !take(1 / coarseness)) break;
    }
    if (!rounds.empty()) return answers;
    companions.go_back();
    if (take(step) && std::pow(step, directions) * cells <= most_cells_of_finest) take(step * step);
    return answers;
}

void estimate_all(const std::vector<Answer>& answers, size_t own, const Config& whole_case, Studies& studies) {
    const FigureValues& figures = answers[own].figures;
    for (const auto& [path, value] : figures) {
        std::vector<double> values, errors;
        for (const Answer& answer : answers) {
            const auto found = std::ranges::find(answer.figures, path, &FigureValues::value_type::first);
            if (found == answer.figures.end()) continue;
            values.push_back(found->second);
            errors.push_back(answer.iteration_errors[found - answer.figures.begin()]);
        }
        if (values.size() < answers.size()) continue;
        StudiedFigure& figure = studies.figures.emplace_back(
            estimate_uncertainty(studies.cell_sizes, values, errors, own, 1e-9 * scale_of(path, figures)));
        figure.path = path;
        figure.headline = is_headline(path, figures, whole_case);
    }
}

void tell(Simulation& run, const Studies& studies, size_t own) {
    std::vector<std::string> unsure;
    for (const StudiedFigure& figure : studies.figures) {
        if (!figure.headline) continue;
        const bool has_order = std::isfinite(figure.order);
        run.say(fmt::format("  {} = {:.6g} +- {:.2g} ({})", name_of(figure.path), figure.values[own],
                            figure.uncertainty,
                            has_order ? fmt::format("order {:.2g}", figure.order) : figure.convergence));
        if (figure.convergence == "oscillating" || figure.convergence == "diverging")
            unsure.push_back(name_of(figure.path));
    }
    if (unsure.empty()) return;
    run.results().warn(fmt::format(
        "these figures do not converge monotonically as the grid is refined, so their error bars are widened: {}.",
        join(unsure, ", ")));
}

}  // namespace

void study_grid(Simulation& run, const std::vector<Answer>& rounds, March::End& end, Studies& studies) {
    studies.has_grid_study = true;
    if (end.status != "converged")
        return run.results().doubt({"grid", "there are no error bars, because the run has not converged."});
    Companions companions(run, end);
    double directions = 0;
    const std::vector<Answer> answers = gather_answers(run, rounds, companions, directions);
    if (answers.size() < 2 || end.status != "converged")
        return run.results().doubt({"grid", "there are no error bars: " + companions.obstacle + "."});
    if (answers.size() == 2) {
        run.results().warn(
            "the grid study has only two grids, so it sees no order, and its error bars take the cautious first.");
    }
    const size_t own = std::ranges::find(answers, run.answer().cells, &Answer::cells) - answers.begin();
    for (const Answer& answer : answers) {
        studies.cells.push_back(answer.cells);
        studies.cell_sizes.push_back(std::pow(answers[own].cells / answer.cells, 1 / directions));
    }
    estimate_all(answers, own, run.setup().config, studies);
    tell(run, studies, own);
}

}  // namespace gusset
