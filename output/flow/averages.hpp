#pragma once

#include "coupling/progress.hpp"
#include "output/flow/snapshot.hpp"

namespace gusset {

/// Running means and second moments in time of this rank's cells, plain (Reynolds) and weighted by density (Favre).
///
/// A sample x that has the share a of all the weight so far, and lies d = x - mean from the old mean, gives
///     mean += a d,    covariance = (1 - a) (covariance + a d_i d_j).
/// Unlike sums of squares this loses no digits when fluctuations are small, and the rows are ready to write.
class Averages {
public:
    Averages(const Gas& gas, const Layout& layout, int cells);

    /// Adds a sample that stands for `interval` [s].
    void add(ConstRows primitive, double interval);

    /// Under their names in solution.cgns.
    std::vector<CellRow> rows();
    const double* mean_density() const { return rows_[0]; }
    const double* mean_velocity(int axis) const { return rows_[first_velocity + axis]; }
    /// Of a cell's fluctuations [m2/s2].
    double kinetic_energy(int cell) const;
    /// Forgets every sample.
    void clear();

    double duration = 0;  ///< [s] that the samples stand for.

private:
    static constexpr int first_velocity = 6;

    template <int Dim>
    void add_batch(int first, int count, ConstRows primitive, double share);

    const Gas& gas_;
    Layout layout_;
    std::vector<std::string> names_;
    Field rows_, thermo_;
};

}  // namespace gusset
