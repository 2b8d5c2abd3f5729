#include "driver/sweep/plan.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gusset {
namespace {

constexpr size_t most_points = 100'000;

/// At the commas that are outside brackets and quotes.
std::vector<std::string> split_values(const std::string& text) {
    std::vector<std::string> values(1);
    int depth = 0;
    char quote = 0;
    for (const char letter : text) {
        if (quote || ((letter == '"' || letter == '\'') && (depth > 0 || trim(values.back()).empty()))) {
            quote = !quote ? letter : letter == quote ? '\0' : quote;
        } else if (letter == ',' && depth == 0) {
            values.emplace_back();
            continue;
        } else {
            depth += (letter == '[' || letter == '{') - (letter == ']' || letter == '}');
        }
        values.back() += letter;
    }
    for (std::string& value : values) value = std::string(trim(value));
    return values;
}

/// From 0 to 1 over the variation: by value if all are numbers, else by position.
double place_of(const Variation& variation, int value) {
    std::vector<double> numbers;
    for (const std::string& text : variation.values) numbers.push_back(parse_number(text).value_or(std::nan("")));
    if (std::ranges::any_of(numbers, [](double number) { return std::isnan(number); }))
        std::iota(numbers.begin(), numbers.end(), 0);
    const auto [low, high] = std::ranges::minmax(numbers);
    return high > low ? (numbers[value] - low) / (high - low) : 0;
}

}  // namespace

Variation::Variation(const std::string& text) : key(text.substr(0, text.find('='))) {
    if (key.empty() || key == text)
        refuse("--vary {}: write it as KEY.PATH=V1,V2,... or KEY.PATH=FROM:TO:COUNT.", text);
    for (const std::string& value : split_values(text.substr(key.size() + 1))) {
        if (value.empty()) refuse("--vary {}: one of its values is empty.", text);
        const std::vector<std::string> range = split(value, ':');
        if (range.size() < 2 ||
            !std::ranges::all_of(range, [](const auto& part) { return parse_number(part).has_value(); })) {
            values.push_back(value);
            continue;
        }
        const double count = range.size() == 3 ? *parse_number(range[2]) : 0;
        if (count < 2 || count != std::floor(count) || count > most_points)
            refuse("--vary {}: a range is FROM:TO:COUNT, with a whole count of 2 or more, as in 5:8:4.", text);
        for (int k = 0; k < count; ++k)
            values.push_back(
                fmt::format("{:.12g}", std::lerp(*parse_number(range[0]), *parse_number(range[1]), k / (count - 1))));
    }
}

SweepPlan::SweepPlan(std::vector<Variation> varied, SweepOrder chosen)
    : variations(std::move(varied)), order(chosen), points(1) {
    for (const Variation& variation : variations) {
        if (std::ranges::count(variations, variation.key, &Variation::key) > 1)
            refuse("--vary {} is given twice; list all its values in one.", variation.key);
        if (points.size() * variation.values.size() > most_points) refuse("a sweep may have {} points.", most_points);
        const int count = static_cast<int>(variation.values.size());
        const bool returns = order == SweepOrder::up_down && &variation == &variations.back();
        std::vector<Point> longer;
        for (const Point& point : points) {
            for (int step = 0; step < (returns ? 2 * count - 1 : count); ++step) {
                longer.push_back({point.values, step >= count});
                longer.back().values.push_back(std::min(step, 2 * count - 2 - step));
            }
        }
        points = std::move(longer);
    }
    for (size_t number = 0; number < points.size(); ++number)
        points[number].name = fmt::format("point-{:03}", number + 1);
}

std::vector<std::string> SweepPlan::assignments(int point) const {
    std::vector<std::string> all;
    for (size_t k = 0; k < variations.size(); ++k)
        all.push_back(variations[k].key + "=" + variations[k].values[points[point].values[k]]);
    return all;
}

std::vector<std::vector<int>> SweepPlan::chains(int most) const {
    // A path up and down is one run, which groups cannot share.
    const size_t unit = order == SweepOrder::up_down ? 2 * variations.back().values.size() - 1 : 1;
    const size_t units = points.size() / unit;
    std::vector<std::vector<int>> all(std::min<size_t>(most, units));
    for (size_t point = 0; point < points.size(); ++point)
        all[point / unit * all.size() / units].push_back(static_cast<int>(point));
    return all;
}

int SweepPlan::start_of(int point, const std::vector<int>& solved) const {
    if (order == SweepOrder::cold || solved.empty()) return -1;
    if (order == SweepOrder::up_down) {
        const int length = 2 * static_cast<int>(variations.back().values.size()) - 1;
        return solved.back() / length == point / length ? solved.back() : -1;
    }
    const auto distance = [&](int other) {
        double sum = 0;
        for (size_t k = 0; k < variations.size(); ++k)
            sum += std::abs(place_of(variations[k], points[point].values[k]) -
                            place_of(variations[k], points[other].values[k]));
        return std::pair(std::round(1e9 * sum), -other);
    };
    return std::ranges::min(solved, {}, distance);
}

std::pair<int, double> SweepPlan::trend_of(int point, int start, const std::vector<int>& solved) const {
    // A path up and down looks for jumps, which a trend would anticipate.
    if (order != SweepOrder::nearest) return {-1, 0};
    const std::vector<int>&own = points[point].values, &near = points[start].values;
    const auto key = std::ranges::mismatch(own, near).in1 - own.begin();
    const auto is_in_line = [&](std::vector<int> values) {
        values[key] = own[key];
        return values == own && parse_number(variations[key].values[own[key]]);
    };
    if (own == near || !is_in_line(near)) return {-1, 0};
    const auto step_to = [&](int other) {
        return place_of(variations[key], points[other].values[key]) - place_of(variations[key], near[key]);
    };
    constexpr double farthest = 2;
    std::pair<int, double> best{-1, 0};
    for (const int other : solved) {
        if (!is_in_line(points[other].values) || step_to(other) == 0) continue;
        const double reach = -step_to(point) / step_to(other);
        if (reach > best.second && reach <= farthest) best = {other, reach};
    }
    return best;
}

}  // namespace gusset
