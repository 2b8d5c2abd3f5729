#include "driver/studies/iteration_error.hpp"

namespace gusset {
namespace {

constexpr double marked_fall = 3;

}  // namespace

void IterationError::record(double residual, const std::function<FigureValues()>& figures) {
    // After a rise, the marks below it no longer lie on the way to the answer.
    std::erase_if(marks_, [&](const auto& mark) { return marked_fall * mark.first < residual; });
    if (marks_.empty() || marked_fall * residual < marks_.back().first) marks_.emplace_back(residual, figures());
}

bool IterationError::can_tell(double residual) const {
    return residual == 0 || (!marks_.empty() && marks_.front().first > marked_fall * residual);
}

std::vector<double> IterationError::errors(double residual, const FigureValues& figures) const {
    std::vector<double> errors(figures.size());
    if (marks_.empty()) return errors;
    auto mark = marks_.begin();
    while (mark + 1 != marks_.end() && (mark + 1)->first > marked_fall * residual) ++mark;
    // Without such a fall, the figure may yet move several times as far as it has.
    const double share = can_tell(residual) ? residual / std::max(mark->first - residual, 1e-300) : marked_fall;
    const std::map<FigurePath, double> before(mark->second.begin(), mark->second.end());
    for (size_t number = 0; number < figures.size(); ++number) {
        const auto& [path, value] = figures[number];
        if (before.contains(path)) errors[number] = share * std::abs(value - before.at(path));
    }
    return errors;
}

}  // namespace gusset
