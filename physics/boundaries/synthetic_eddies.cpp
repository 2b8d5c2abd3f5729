#include "physics/boundaries/synthetic_eddies.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace gusset {
namespace {

/// A boundary layer's large eddies are some two to three times as long as they are wide.
constexpr double elongation = 2.5;

/// Steele, Lea and Flood's SplitMix64.
uint64_t scrambled(uint64_t bits) {
    bits += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
}

}  // namespace

SyntheticEddies::SyntheticEddies(const Config& entry, const Vec3& stream, int dimension) : dimension_(dimension) {
    entry.allow({"length", "seed"});
    length_ = entry["length"].positive();
    seed_ = entry["seed"].integer(0, std::numeric_limits<int>::max(), 1);
    speed_ = norm(stream);
    if (speed_ == 0) entry.fail("eddies are carried by the inflow's `state`, so give that a velocity.");
    const Vec3 along = unit(stream),
               across = unit(cross(std::abs(along.z) < 0.9 ? Vec3{0, 0, 1} : Vec3{0, 1, 0}, along));
    axes_ = {along, across, cross(along, across)};
}

bool SyntheticEddies::factor(const double* stress, int dimension, Matrix3& root) {
    root = {};
    bool possible = true;
    for (int i = 0; i < dimension; ++i) {
        const double* row = stress + component_count(i);
        double left = row[i];
        possible = possible && left >= 0;
        for (int j = 0; j < i; ++j) {
            const double wanted = row[j] - dot(root[i], root[j]), most = std::sqrt(std::max(left, 0.0)) * root[j][j];
            possible = possible && std::abs(wanted) <= 1.001 * most;
            root[i][j] = most > 0 ? std::clamp(wanted, -most, most) / root[j][j] : 0;
            left -= root[i][j] * root[i][j];
        }
        root[i][i] = std::sqrt(std::max(left, 0.0));
    }
    return possible;
}

void SyntheticEddies::place(const std::vector<Vec3>& positions, ConstRows stresses) {
    places_.clear();
    roots_.clear();
    for (const Vec3& position : positions) {
        std::array<double, components.size()> stress{};
        for (int row = 0; row < component_count(dimension_); ++row) stress[row] = stresses[row][places_.size()];
        factor(stress.data(), dimension_, roots_.emplace_back());
        places_.push_back(axes_ * position / length_);
    }
}

Vec3 SyntheticEddies::velocity(int position, double time) const {
    Vec3 place = places_[position];
    place.x = (place.x - speed_ * time / length_) / elongation;
    const Vec3 along_axes = signal(place);
    return roots_[position] * (along_axes.x * axes_[0] + along_axes.y * axes_[1] + along_axes.z * axes_[2]);
}

// An eddy is the curl of a vector of random signs times the product of (1 - r^2)^2 along each axis.
Vec3 SyntheticEddies::signal(const Vec3& place) const {
    constexpr double shape_squared = 256.0 / 315, slope_squared = 256.0 / 105;  // their integrals
    Vec3 sum;
    const Vec3 home{std::floor(place.x), std::floor(place.y), std::floor(place.z)};
    for (int box = 0; box < (dimension_ == 3 ? 27 : 9); ++box) {
        const std::array<int, 3> steps = {box % 3 - 1, box / 3 % 3 - 1, box / 9 - 1};
        uint64_t bits = seed_;
        for (int axis = 0; axis < dimension_; ++axis)
            bits = scrambled(bits ^ static_cast<uint64_t>(static_cast<int64_t>(home[axis]) + steps[axis]));
        Vec3 shape{1, 1, 1}, slope, signs;
        for (int axis = 0; axis < 3; ++axis, bits >>= 21U) {
            signs[axis] = (bits & 1U) != 0 ? 1 : -1;
            if (axis == dimension_) break;
            const double r = place[axis] - home[axis] - steps[axis] - static_cast<double>(bits & 0x1ffffeU) / 0x200000;
            const double inside = std::max(1 - r * r, 0.0);
            shape[axis] = inside * inside;
            slope[axis] = -4 * r * inside;
        }
        const Vec3 gradient{slope.x * shape.y * shape.z, shape.x * slope.y * shape.z, shape.x * shape.y * slope.z};
        sum += cross(gradient, dimension_ == 3 ? signs : Vec3{0, 0, signs.z});
    }
    return sum / std::sqrt(slope_squared * shape_squared * (dimension_ == 3 ? 2 * shape_squared : 1));
}

}  // namespace gusset
