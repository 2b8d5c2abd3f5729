#pragma once

#include "core/config.hpp"
#include "core/field.hpp"
#include "core/matrix3.hpp"

namespace gusset {

/// Turbulence for an inflow by the synthetic-eddy method (Jarrin, Benhamadouche, Laurence and Prosser, Int. J. Heat
/// Fluid Flow 27, 2006): a stream carries random eddies through the faces, scaled to the Reynolds stresses there.
///
/// It departs from theirs in two ways. Each eddy is a vortex, which adds no mass and so makes little sound. And each
/// box of a lattice holds one, placed by a hash of the box's numbers, so the field depends on position and time alone:
/// neither the ranks nor a restart can change it.
class SyntheticEddies {
public:
    /// The components of a stress, as a profile's columns name them.
    static constexpr std::array<const char*, 6> components = {"uu", "uv", "vv", "uw", "vw", "ww"};
    static constexpr int component_count(int dimension) { return dimension * (dimension + 1) / 2; }

    /// `entry` is {length, seed}; `stream` is the velocity [m/s] that carries them.
    SyntheticEddies(const Config& entry, const Vec3& stream, int dimension);

    /// Lund, Wu and Squires's factor: the lower triangle whose product with its transpose is the stress [m2/s2].
    /// Returns false if no flow has such a stress, and then cuts its shear to the most that one can.
    static bool factor(const double* stress, int dimension, Matrix3& root);

    /// Sets the positions [m], and their stresses in rows of `components`.
    void place(const std::vector<Vec3>& positions, ConstRows stresses);
    /// The fluctuation [m/s] at one of those at this time [s].
    Vec3 velocity(int position, double time) const;

private:
    /// Of unit variance in each component, at a place in the lattice.
    Vec3 signal(const Vec3& place) const;

    int dimension_;
    uint64_t seed_;
    double length_, speed_;
    Matrix3 axes_;  ///< Along the stream, then across it.
    std::vector<Vec3> places_;
    std::vector<Matrix3> roots_;
};

}  // namespace gusset
