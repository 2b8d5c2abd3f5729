#pragma once

#include "coupling/progress.hpp"
#include "solver/methods/method.hpp"

namespace gusset {

/// Takes a domain's state forward, an iteration or a time step at a time. Its methods are collective.
class March {
public:
    struct End {
        std::string status;  ///< Empty while it goes on.
        std::string message;
        std::string stop_reason;  ///< As in Outcome.
    };

    virtual ~March() = default;

    /// Evaluates the first residual. If `stored` is given, it is what `state` returned, filled from a checkpoint.
    virtual void begin(const RunState* stored) = 0;
    /// May throw Divergence.
    virtual void advance() = 0;
    virtual End end() const = 0;
    /// Whether the state is a flow, and no longer a mere stage on the way to a steady one.
    virtual bool has_settled() const { return true; }
    /// The domain's equations have changed, and the march goes on with those.
    virtual void take_up_change() = 0;

    /// The iteration, time, CFL number and residuals, as they now are.
    virtual Step step() const = 0;
    /// How much of the work is done, from 0 to 1, for an estimate of the time left.
    virtual double progress() const = 0;
    /// What a checkpoint holds besides the domain's primitives. Its rows point into this object. With
    /// `to_fill`, it has room for every row that a checkpoint may hold, and no values.
    virtual RunState state(bool to_fill) = 0;
    /// Further figures for the summary.
    virtual Figures figures() const { return {}; }

    /// Tells the user of a change of course, or of something amiss.
    std::function<void(const std::string&)> note = [](const std::string& /*text*/) {}, warn = note;
};

inline Figures named_residuals(const FlowModel& model, const std::vector<double>& values) {
    Figures figures;
    for (const std::string& name : model.equation_names()) figures.emplace_back(name, values[figures.size()]);
    return figures;
}

}  // namespace gusset
