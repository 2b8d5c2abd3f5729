#include "output/verdict/settling.hpp"

#include "core/error.hpp"

#include <algorithm>

namespace gusset {
namespace {

constexpr double marked_fall = 3, tolerated_error = 1e-3;
constexpr size_t recent_iterations = 20;

}  // namespace

void Settling::record(const Step& step, const std::function<PlaneFigures()>& planes) {
    residual_ = step.residual;
    forces_.push_back(step.force);
    if (forces_.size() > recent_iterations) forces_.pop_front();
    // After a rise, as at the change to second order, the marks below it no longer lie on the way to the answer.
    std::erase_if(marks_, [&](const Mark& mark) { return marked_fall * mark.residual < residual_; });
    if (marks_.empty() || marked_fall * residual_ < marks_.back().residual)
        marks_.push_back({residual_, step.force, planes()});
}

// A lift of zero, or the drag of an inviscid plate, has no scale of its own.
Vec3 Settling::force_scales(const Snapshot& snapshot) const {
    double push = 0;
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        for (const FaceLoad& face : boundary.faces) push += boundary.is_wall() ? face.pressure * face.area : 0;
    }
    const Vec3& force = forces_.back();
    const double least = std::max(std::abs(force.x), 1e-4 * snapshot.ranks.sum(push)) + 1e-300;
    return {least, std::max(std::abs(force.y), least), std::max(std::abs(force.z), least)};
}

void Settling::check(const Snapshot& snapshot, const PlaneFigures& planes, Findings& findings) const {
    const auto mark = std::find_if(marks_.rbegin(), marks_.rend(),
                                   [&](const Mark& each) { return each.residual > marked_fall * residual_; });
    if (mark == marks_.rend()) return;
    std::pair<double, std::string> worst;
    const auto compare = [&](const std::string& name, double now, double before, double scale) {
        const double error = std::abs(now - before) / scale * residual_ / (mark->residual - residual_);
        if (error > worst.first) worst = {error, name};
    };
    const Vec3 scales = force_scales(snapshot);
    for (int axis = 0; axis < 3; ++axis)
        compare(fmt::format("the walls' force along {}", "xyz"[axis]), forces_.back()[axis], mark->force[axis],
                scales[axis]);
    for (size_t plane = 0; plane < planes.size(); ++plane) {
        const Figures& earlier = mark->planes[plane].second;
        for (const auto& [name, value] : planes[plane].second) {
            const auto before = std::ranges::find(earlier, name, &Figures::value_type::first);
            const bool efficiency = name.ends_with("_efficiency");
            const bool quoted = name == "stream_thrust" || name == "total_pressure" || name == "pressure" ||
                                name == "temperature" || efficiency;
            if (quoted && before != earlier.end())
                compare(fmt::format("{} on plane \"{}\"", name, planes[plane].first), value, before->second,
                        efficiency ? 1 : std::abs(value));
        }
    }
    if (worst.first <= tolerated_error) return;
    findings.push_back({"convergence", fmt::format("the residual has met its tolerance, but {} may still be {:.2g}% "
                                                   "from its final value. Lower solver.tolerance, and use --restart.",
                                                   worst.second, 100 * worst.first)});
}

std::string Settling::drift(const Snapshot& snapshot) const {
    if (forces_.size() < 2) return "";
    Box range;
    for (const Vec3& force : forces_) range.add(force);
    const Vec3 scales = force_scales(snapshot);
    double most = 0;
    for (int axis = 0; axis < 3; ++axis) most = std::max(most, (range.high[axis] - range.low[axis]) / scales[axis]);
    return most > 0 ? fmt::format(" The walls' force moved by {:.2g}% in the last {} iterations.", 100 * most,
                                  forces_.size())
                    : "";
}

}  // namespace gusset
