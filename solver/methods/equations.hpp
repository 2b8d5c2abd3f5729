#pragma once

#include "coupling/domain.hpp"

namespace gusset {

/// What a method drives to zero: the domain's residual, plus in dual time stepping `rate * volume * conserved -
/// history`.
class Equations {
public:
    explicit Equations(Domain& domain);

    Domain& domain() const { return domain_; }
    int size() const { return residual.rows(); }
    int cells() const { return domain_.cell_count(); }

    /// For the domain's present state. Collective.
    void evaluate(Rows out);
    /// Adds to a batch of the domain's residual the terms in time, and a further `pseudo_rates * conserved` if a rate
    /// [m3/s] is given for each cell.
    void add_time_terms(int first, int count, const double* pseudo_rates, Rows out);
    /// Of the last batch that add_time_terms took.
    ConstRows conserved() const { return conserved_; }
    void update() { evaluate(residual); }

    /// For each equation, the root mean square over the domain's volume of `residual` per unit volume. Collective.
    std::vector<double> norms() const;
    /// What round-off alone would make of those norms. Collective.
    std::vector<double> noise() const;

    Field residual;   ///< Methods leave it up to date.
    double rate = 0;  ///< [1/s]
    Field history;

private:
    Domain& domain_;
    double total_volume_;
    Field conserved_;
};

}  // namespace gusset
