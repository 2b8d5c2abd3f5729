#pragma once

#include "output/flow/averages.hpp"
#include "output/verdict/verdict.hpp"

namespace gusset {

/// How much of a large-eddy simulation's turbulence its grid resolves, and how many eddies its averages have seen.
///
/// The second comes from how far the mean velocity has moved since a quarter to a half of the samples were in. A mean
/// of N independent samples lies from that of the first N / r by (r - 1) / N of the variance, in the mean square.
class Resolution {
public:
    Resolution(const Layout& layout, int cells);

    /// After the averages have taken the same sample, which stands for `interval` [s].
    void add(const Snapshot& snapshot, const Averages& averages, double interval);

    /// What a checkpoint must hold.
    std::vector<CellRow> rows();
    std::vector<double> values() const { return {duration_, samples_, marked_[0], marked_[1]}; }
    /// With none, it begins anew.
    void resume(const std::vector<double>& values);

    /// Adds the field ResolvedEnergyShare, which lasts as long as this object.
    void add_field(Snapshot& snapshot, const Averages& averages);
    /// The figures of the whole grid, and any doubts about them. Collective.
    Figures judge(const Snapshot& snapshot, const Averages& averages, Findings& findings) const;

private:
    enum Row { modelled_energy, les_share, first_mark };
    const double* mark(int which, int axis) const { return rows_[first_mark + which * dimension_ + axis]; }

    int dimension_;
    Field rows_;  ///< The means of those two; then the mean velocity at the last but one power of two of samples, and
                  ///< at the last.
    std::vector<double> shares_;
    double duration_ = 0, samples_ = 0;
    std::array<double, 2> marked_{};  ///< The averages' duration at each mark [s].
};

}  // namespace gusset
