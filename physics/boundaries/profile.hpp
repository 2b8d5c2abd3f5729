#pragma once

#include "physics/flow_model.hpp"

namespace gusset {

/// An inflow profile from a CSV file: positions (any of x, y, z) and any of the flow's quantities.
///
/// Points along a line, or on a rectangular lattice, are interpolated linearly and held constant beyond their ends.
/// Scattered points give each face its nearest one's values.
class Profile {
public:
    /// What the file has no column for comes from `base`; what it has that is not used goes to `warnings`.
    /// Throws InputError, naming the line.
    Profile(const std::string& path, const FlowModel& model, const FlowState& base, std::vector<std::string>& warnings);

    /// One for each row of the file.
    const std::vector<FlowState>& states() const { return states_; }

    /// Rows of primitives, an entry for each position [m].
    Field at(const std::vector<Vec3>& positions) const;
    /// Refuses a profile that misses the box round its faces' centres, or dwarfs it, as one in millimetres does.
    void check_covers(const Box& faces) const;

private:
    using Weights = std::vector<std::pair<int, double>>;
    void arrange();
    Weights weights(const Vec3& position) const;

    std::string path_;
    std::vector<Vec3> points_;
    std::vector<FlowState> states_;
    std::vector<int> axes_;                    ///< Those along which the points spread, the widest first.
    std::vector<std::vector<double>> levels_;  ///< For each axis of a line or a lattice; empty if scattered.
    Box extent_;
};

}  // namespace gusset
