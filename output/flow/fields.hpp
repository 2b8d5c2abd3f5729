#pragma once

#include "output/flow/snapshot.hpp"

#include <functional>

namespace gusset {

/// Takes a field's CGNS name and its values, which live only for the call.
using FieldVisitor = std::function<void(const std::string& name, const double* values)>;

/// Visits every field of a solution, in SI units and in the same order on every rank: those that follow from the
/// primitive variables, then the snapshot's extra ones. It does not communicate.
void for_each_field(const Snapshot& snapshot, const FieldVisitor& visit);

/// Their names, without their cost.
std::vector<std::string> field_names(const Snapshot& snapshot);

/// The same as `for_each_field` for some of this rank's cells, in the order given.
void for_each_field(const Snapshot& snapshot, const std::vector<int>& cells, const FieldVisitor& visit);

/// The same for those of `names` that the solution has, in that order.
void for_each_field(const Snapshot& snapshot, const std::vector<int>& cells, const std::vector<std::string>& names,
                    const FieldVisitor& visit);

/// `prefix` and a species' name, made fit to be a CGNS name.
std::string species_field(const std::string& prefix, const Gas& gas, int species);

}  // namespace gusset
