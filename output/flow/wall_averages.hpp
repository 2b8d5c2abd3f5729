#pragma once

#include "output/flow/snapshot.hpp"

#include <map>

namespace gusset {

/// Time averages of the loads on the walls' faces, which are known by FaceLoad::number.
class WallAverages {
public:
    static constexpr const char* columns =
        "mean_pressure,mean_temperature,mean_shear_x,mean_shear_y,mean_shear_z,mean_heat_flux,rms_pressure";
    using Row = std::array<double, 7>;

    /// The snapshot has its boundaries, and stands for `interval` [s].
    void add(const Snapshot& snapshot, double interval);
    /// In the order of `columns`. A face that has no sample yet gives its present loads.
    Row of(const FaceLoad& face) const;

    /// For a checkpoint: on the root, those of all ranks. Collective.
    std::vector<double> values(const Communicator& ranks) const;
    /// Every rank is given them all, and keeps its own from the next sample on.
    void resume(const std::vector<double>& values);

private:
    struct Means {
        double duration = 0;  ///< [s]. A restart may make a wall of a face that was none.
        Row row{};            ///< With the pressure's variance last.
    };

    std::map<int, Means> faces_;
    bool holds_all_ = false;
};

}  // namespace gusset
