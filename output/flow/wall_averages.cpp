#include "output/flow/wall_averages.hpp"

#include "core/collectives.hpp"

#include <cmath>
#include <utility>

namespace gusset {
namespace {

WallAverages::Row present_loads(const FaceLoad& face) {
    return {face.pressure, face.temperature, face.shear.x, face.shear.y, face.shear.z, face.heat_flux, 0};
}

}  // namespace

void WallAverages::add(const Snapshot& snapshot, double interval) {
    std::map<int, Means> earlier;
    if (std::exchange(holds_all_, false)) earlier.swap(faces_);
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        if (!boundary.is_wall()) continue;
        for (const FaceLoad& face : boundary.faces) {
            faces_.insert(earlier.extract(face.number));
            Means& means = faces_[face.number];
            means.duration += interval;
            const double weight = interval / means.duration, deviation = face.pressure - means.row[0];
            Row now = present_loads(face);
            now.back() = (1 - weight) * deviation * deviation;
            for (size_t k = 0; k < now.size(); ++k) means.row[k] += weight * (now[k] - means.row[k]);
        }
    }
}

WallAverages::Row WallAverages::of(const FaceLoad& face) const {
    const auto found = faces_.find(face.number);
    if (found == faces_.end()) return present_loads(face);
    Row row = found->second.row;
    row.back() = std::sqrt(row.back());
    return row;
}

std::vector<double> WallAverages::values(const Communicator& ranks) const {
    std::vector<double> own;
    for (const auto& [number, means] : faces_) {
        own.insert(own.end(), {static_cast<double>(number), means.duration});
        own.insert(own.end(), means.row.begin(), means.row.end());
    }
    return holds_all_ ? own : gather(ranks, std::move(own));
}

void WallAverages::resume(const std::vector<double>& values) {
    constexpr size_t size = 2 + std::tuple_size_v<Row>;
    faces_.clear();
    for (size_t at = 0; at + size <= values.size(); at += size) {
        Means& means = faces_[static_cast<int>(values[at])];
        means.duration = values[at + 1];
        std::copy_n(&values[at + 2], means.row.size(), means.row.begin());
    }
    holds_all_ = true;
}

}  // namespace gusset
