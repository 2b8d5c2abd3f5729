#pragma once

#include <string>
#include <vector>

namespace gusset {

/// A case key, and the values that it takes, as YAML.
struct Variation {
    /// From KEY.PATH=V1,V2,... or KEY.PATH=FROM:TO:COUNT. Throws InputError.
    explicit Variation(const std::string& text);

    std::string key;
    std::vector<std::string> values;
};

enum class SweepOrder {
    nearest,  ///< Each point starts from the nearest that has converged.
    cold,     ///< Each starts from the case's `initial`.
    up_down,  ///< The last key's values there and back, each from the one before.
};

/// Every combination of the variations' values, with the last key's changing fastest.
struct SweepPlan {
    struct Point {
        std::vector<int> values;  ///< In each variation.
        bool on_way_back = false;
        std::string name;  ///< Of its folder.
    };

    SweepPlan(std::vector<Variation> varied, SweepOrder chosen);

    /// As for --set.
    std::vector<std::string> assignments(int point) const;
    /// The points in runs that follow each other, each next to the one before: a run for each of at most so many
    /// groups.
    std::vector<std::vector<int>> chains(int most) const;
    /// Which of the `solved` points this one starts from; -1 for none.
    int start_of(int point, const std::vector<int>& solved) const;
    /// One that lies in line beyond `start`, or -1; and the step from `start` over that one's step to it.
    std::pair<int, double> trend_of(int point, int start, const std::vector<int>& solved) const;

    std::vector<Variation> variations;
    SweepOrder order;
    std::vector<Point> points;
};

}  // namespace gusset
