#include "mesh/formats/cgns/points.hpp"

#include "core/error.hpp"
#include "mesh/formats/cgns/reader.hpp"

namespace gusset {

CgnsPoints::CgnsPoints(const CgnsNode& zone, const Index3& nodes, const CgnsUnits& outer) {
    const CgnsNode coordinates = zone.child("GridCoordinates");
    if (!coordinates.find("CoordinateX"))
        coordinates.fail("Cartesian coordinates are needed, and there is no CoordinateX.");
    const CgnsUnits units = outer.within(zone).within(coordinates);
    std::vector<int64_t> rind;
    if (const auto planes = coordinates.find("Rind")) rind = planes->integers();
    rind.resize(6);
    if (std::ranges::min(rind) < 0) coordinates.fail("a count of rind planes is negative.");
    for (size_t axis = 0; axis < 3; ++axis) {
        before_[axis] = rind[2 * axis];
        stored_[axis] = nodes[axis] + rind[2 * axis] + rind[2 * axis + 1];
    }
    for (int axis = 0; axis < 3; ++axis) {
        auto array = coordinates.find(fmt::format("Coordinate{}", "XYZ"[axis]));
        if (!array) continue;
        const std::vector<int64_t> shape = array->shape();
        if (array->size() != double(stored_[0]) * double(stored_[1]) * double(stored_[2]))
            array->fail(fmt::format("{} values do not fit the zone's size. The file is damaged.", array->size()));
        const bool shaped = shape.size() <= 3 && std::equal(shape.begin(), shape.end(), stored_.begin());
        const std::array<double, 2> conversion = units.conversion(*array, {0, 1});
        arrays_.push_back({axis, std::move(*array), conversion, shaped ? shape.size() : 0});
    }
}

std::vector<Vec3> CgnsPoints::read(const Index3& low, const Index3& high) const {
    std::vector<Vec3> points;
    for (const Array& array : arrays_) {
        CgnsRange range;
        std::array<int64_t, 3> skipped{}, size = stored_;  // of what is read
        for (size_t axis = 0; axis < array.dimensions; ++axis) {
            skipped[axis] = range.low.emplace_back(low[axis] + before_[axis]);
            size[axis] = range.high.emplace_back(high[axis] + before_[axis]) - skipped[axis];
        }
        std::vector<double> values = array.node.reals(size == stored_ ? CgnsRange{} : range);
        CgnsUnits::convert(array.conversion, values);
        points.resize(size_t(high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2]));
        auto point = points.begin();
        for_each_index(low, high, [&](const Index3& at) {
            const auto place = [&](int axis) { return at[axis] + before_[axis] - skipped[axis]; };
            (*point++)[array.axis] = values[(place(2) * size[1] + place(1)) * size[0] + place(0)];
        });
    }
    return points;
}

CgnsPoints cgns_points_of(const CgnsFile& file, const std::string& zone) {
    const CgnsNode base = file.base(), node = file.node(zone);
    return {node, cgns_node_counts(node, cgns_dimension(base)), CgnsUnits().within(base)};
}

}  // namespace gusset
