#pragma once

#include "core/config.hpp"
#include "core/field.hpp"

namespace gusset {

struct Case;
class Domain;

/// The cases of a sweep's solved points. Either may be absent.
struct Neighbours {
    Config nearest;
    Config beyond;     ///< In line with that one. Its `initial.solution` is its own answer.
    double reach = 0;  ///< The step from `nearest`, over that from `beyond` to it.
};

/// The primitives to start from, given a domain that holds the nearest answer. They are scaled as the cases' streams
/// differ, and follow the trend of the two answers. The domain's flow is lost. Collective.
Field warm_start(const Neighbours& neighbours, const Case& setup, Domain& domain);

}  // namespace gusset
