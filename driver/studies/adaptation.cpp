#include "driver/studies/adaptation.hpp"

#include "driver/memory.hpp"
#include "driver/platform.hpp"
#include "driver/studies/grid_study.hpp"
#include "driver/studies/own_mesh.hpp"
#include "driver/studies/round.hpp"
#include "output/files/on_root.hpp"
#include "physics/turbulence/line_model.hpp"

namespace gusset {
namespace {

/// With less of the budget left than this share, another round is not worth its solve.
constexpr double least_room = 0.1;
/// A round multiplies the cells by no more: a finer grid moves and sharpens the features that the next one follows.
constexpr double most_growth = 2.2;

class Adaptation {
public:
    Adaptation(const Config& config, std::string folder, bool restart)
        : setup_(config), folder_(std::move(folder)), opening_(restart ? Opening::restart : Opening::fresh) {}

    Exit run(bool timing) {
        begin();
        stop_on_signals();
        March::End end = solve_round();
        while (studies_.rounds_ended_by.empty() &&
               (end.status.empty() || end.status == "converged" || end.stop_reason == "stall")) {
            const Answer answer = run_->answer();
            if (ranks_.any(ranks_.is_root() && has_settled(answer))) studies_.rounds_ended_by = "settled";
            if (studies_.rounds_ended_by.empty()) end = next_round(answer, end);
        }
        if (end.status.empty()) end = run_->solve(folder_, opening_);
        if (end.status == "stopped" && end.stop_reason != "stall") studies_.rounds_ended_by.clear();
        run_->conclude(end);
        std::vector<Answer> answers;
        for (const Round::Earlier& earlier : round_.earlier) {
            studies_.rounds.push_back({earlier.answer.cells, earlier.iterations, earlier.seconds});
            if (!earlier.answer.figures.empty()) answers.push_back(earlier.answer);
        }
        studies_.rounds.push_back({cells(), static_cast<double>(run_->iterations()), lap()});
        if (setup_.studies.grid_study) {
            std::vector<double> counts;
            for (const Answer& answer : answers) counts.push_back(answer.cells);
            counts = broadcast(ranks_, counts);
            answers.resize(counts.size());
            for (size_t k = 0; k < counts.size(); ++k) answers[k].cells = counts[k];
            study_grid(*run_, answers, end, studies_);
        }
        return run_->report(end, timing, studies_);
    }

private:
    double cells() const { return static_cast<double>(run_->domain().part().total_cells); }
    double lap() {
        const auto now = std::chrono::steady_clock::now();
        return std::chrono::duration<double>(now - std::exchange(lap_, now)).count();
    }

    void begin() {
        std::optional<Round> stored;
        ranks_.on_root([&] { stored = opening_ == Opening::restart ? Round::load(folder_) : std::nullopt; });
        const bool is_later = ranks_.any(stored.has_value());
        if (!is_later) run_.emplace(setup_.config, "", opening_ == Opening::restart ? folder_ : "");
        ranks_.on_root([&] { own_.emplace(setup_.config); });
        setup_.complete(broadcast(ranks_, own_ ? own_->mesh.dimension : 0), ranks_.any(own_ && own_->is_wedge));
        ranks_.on_root([&] {
            round_ = {own_->print, fingerprint(*setup_.model.gas), {}, std::move(own_->mesh)};
            if (!stored) return;
            if (!stored->own_grid.matches(round_.own_grid, 1e-6) || !stored->gas.matches(round_.gas, 1e-6)) {
                refuse(
                    "{} was refined from another grid, or for another gas. Run without --restart; `initial.solution` "
                    "can start it from that run's solution.cgns.",
                    folder_);
            }
            round_ = std::move(*stored);
        });
        if (!is_later) return;
        opening_ = Opening::next_round;
        set_up_round();
    }

    /// Shares the round's mesh among the ranks afresh, with the flow that it starts from.
    void set_up_round() {
        run_.reset();
        return_free_memory();
        GridChoice choice{.is_refined = true};
        ranks_.on_root([&] { choice = own_->choice_of(round_.mesh, order_); });
        choice.started = started_;
        run_.emplace(setup_.config, std::move(choice));
        const Part& part = run_->domain().part();
        const std::vector<std::string> names = primitive_names(setup_.model);
        Field values(static_cast<int>(names.size()), std::ssize(order_));
        std::vector<int64_t> numbers(order_.size());
        for (int cell = 0; cell < std::ssize(order_); ++cell) numbers[cell] = cell;
        for (int row = 0; row < values.rows(); ++row) {
            const auto stored = round_.start.find(names[row]);
            for (size_t cell = 0; cell < order_.size(); ++cell)
                values[row][cell] = stored == round_.start.end() ? setup_.initial[row] : stored->second[order_[cell]];
        }
        CoarseStart start{true, {part.total_cells}, part.global_cells, broadcast(ranks_, round_.cfl)};
        start.blew_down = ranks_.any(round_.blew_down);
        start.state.store(Route(ranks_, numbers, part.total_cells), values);
        run_->start_from(std::move(start));
    }

    /// As far as refining needs, unless it is known to be the last or its figures go into a grid study.
    March::End solve_round() {
        if (cells() > (1 - least_room) * setup_.studies.most_cells) studies_.rounds_ended_by = "max-cells";
        const bool fully = setup_.studies.grid_study || !studies_.rounds_ended_by.empty();
        return run_->solve(folder_, std::exchange(opening_, Opening::next_round),
                           fully ? Goal::converged : Goal::settled);
    }

    bool has_settled(const Answer& answer) const {
        const size_t count = round_.earlier.size();
        bool any = false;
        for (const auto& [path, value] : answer.figures) {
            if (count < 2 || !is_headline(path, answer.figures, setup_.config)) continue;
            for (const Round::Earlier& earlier : std::span(round_.earlier).last(2)) {
                const FigureValues& before = earlier.answer.figures;
                const auto found = std::ranges::find(before, path, &FigureValues::value_type::first);
                if (found == before.end() ||
                    std::abs(found->second - value) > setup_.studies.tolerance * std::abs(value))
                    return false;
            }
            any = true;
        }
        return any;
    }

    /// The rounds that are left grow the grid by equal factors.
    RefinementLimits limits() const {
        const double room = setup_.studies.most_cells / cells();
        const double rounds = std::ceil(std::log(room) / std::log(most_growth));
        return {std::llround(cells() * std::pow(room, 1 / rounds)), setup_.studies.most_cells,
                dynamic_cast<const LineModel*>(setup_.model.turbulence.get()) != nullptr};
    }

    /// Leaves the flow in `round_`, and returns the round after it. The root's.
    Round refined(WholeFlow flow, const Answer& answer) {
        const auto to_mesh_order = [&](std::vector<double>& row) {
            const std::vector<double> by_grid = row;
            for (size_t cell = 0; cell < order_.size() && !row.empty(); ++cell) row[order_[cell]] = by_grid[cell];
        };
        std::ranges::for_each(flow.primitive, to_mesh_order);
        to_mesh_order(flow.density);
        to_mesh_order(flow.viscosity);
        Round next = round_;
        const ErrorEstimate estimate(next.mesh, setup_.geometry, setup_.model.layout, flow);
        has_error_ = !estimate.is_zero();
        const std::vector<int> origins = refine(next.mesh, *own_->surface, std::cref(estimate), limits());
        std::vector<std::vector<double>> carried = carry_over(flow.primitive, volumes_of(round_.mesh, setup_.geometry),
                                                              origins, volumes_of(next.mesh, setup_.geometry));
        const std::vector<std::string> names = primitive_names(setup_.model);
        for (size_t row = 0; row < names.size(); ++row) {
            round_.start[names[row]] = std::move(flow.primitive[row]);
            next.start[names[row]] = std::move(carried[row]);
        }
        next.earlier.push_back({answer, static_cast<double>(run_->iterations()), lap()});
        return next;
    }

    March::End next_round(Answer answer, const March::End& end) {
        if (end.stop_reason == "stall") answer = {answer.cells};
        WholeFlow flow = run_->gather_flow();
        std::tie(round_.cfl, round_.blew_down) = run_->handover();
        Round other;
        ranks_.on_root([&] { other = refined(std::move(flow), answer); });
        const double count = ranks_.max(other.mesh.cell_count());
        if (count < 1.01 * cells()) {
            studies_.rounds_ended_by = ranks_.any(has_error_) ? "max-cells" : "settled";
            return end;
        }
        std::string failure;
        try {
            run_->say(fmt::format("Round {} refines the grid to {:.0f} cells.", other.earlier.size(), count));
            std::swap(round_, other);
            set_up_round();
            write_on_root(ranks_, [&] { round_.save(folder_); });
            const March::End next = solve_round();
            if (next.status != "diverged") return next;
            failure = "it diverged.";
        } catch (const InputError& error) {
            failure = error.what();
        } catch (const MemoryError& error) {
            failure = error.what();
        }
        round_ = std::move(other);
        set_up_round();
        write_on_root(ranks_, [&] { round_.save(folder_); });
        studies_.rounds_ended_by = "failure";
        run_->results().doubt(
            {"grid",
             fmt::format("adaptation ended early, because the round on {:.0f} cells failed: {}", count, failure)});
        return solve_round();
    }

    Communicator ranks_;
    Case setup_;
    std::string folder_;
    Opening opening_;
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now(), lap_ = started_;
    std::optional<OwnMesh> own_;  ///< On the root.
    Round round_;                 ///< On the root.
    std::vector<int> order_;      ///< On the root, as in CellMesh::to_grid; empty for the case's own grid.
    std::optional<Simulation> run_;
    Studies studies_;
    bool has_error_ = false;  ///< On the root: whether the last estimate found any.
};

}  // namespace

Exit run_adaptation(const Config& config, const std::string& folder, bool restart, bool timing) {
    return Adaptation(config, folder, restart).run(timing);
}

}  // namespace gusset
