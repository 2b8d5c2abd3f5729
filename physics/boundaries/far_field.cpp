#include "physics/boundaries/boundary.hpp"

namespace gusset {
namespace {

/// The outer state is the free stream plus the sound wave that leaves, so that such a wave is not reflected. Entropy,
/// composition and tangential velocity stay those of the free stream: the flux scheme takes them only where gas enters.
class FarField : public Boundary {
public:
    FarField(const Config& entry, const BoundaryContext& context)
        : Boundary(context.model), state_(context.state(entry["state"])) {
        Field thermo(ThermoRow::count, 1);
        for (int row = 0; row < layout_.primitives(); ++row) std::fill_n(values_[row], batch_size, state_[row]);
        thermodynamics(*model_.gas, layout_, 1, values_, thermo);
        sound_speed_ = *thermo[ThermoRow::sound_speed];
        impedance_ = *thermo[ThermoRow::density] * sound_speed_;
        gamma_ = *thermo[ThermoRow::gamma];
        for (int axis = 0; axis < layout_.dimension; ++axis) velocity_[axis] = state_[Layout::velocity + axis];
    }

    void outer_state(const BoundaryFaces& faces, ConstRows inner, Rows outer) override {
        const int dimension = layout_.dimension;
        const double pressure = state_[Layout::pressure];
        for (int row = 0; row < layout_.primitives(); ++row) std::fill_n(outer[row], faces.count, state_[row]);
        for (int face = 0; face < faces.count; ++face) {
            const Vec3 normal = faces.normal_at(face, dimension);
            if (dot(velocity_, normal) <= -sound_speed_) continue;  // no wave leaves against a supersonic stream
            const Vec3 excess = BoundaryFaces::vector_at(inner.from(Layout::velocity), face, dimension) - velocity_;
            const double strength =
                0.5 * (inner[Layout::pressure][face] - pressure + impedance_ * dot(excess, normal)) / pressure;
            // Linear acoustics holds for weak waves only; stronger ones are left to the flux scheme.
            const double wave = strength / std::sqrt(1 + 4 * strength * strength);
            outer[Layout::pressure][face] *= 1 + wave;
            outer[Layout::temperature][face] *= 1 + (gamma_ - 1) / gamma_ * wave;
            for (int axis = 0; axis < dimension; ++axis)
                outer[Layout::velocity + axis][face] += pressure * wave / impedance_ * normal[axis];
        }
    }

    void ghost(const BoundaryFaces& faces, Rows ghost) override {
        copy_rows(faces.left.cell, layout_.primitives(), faces.count, ghost);
    }

    const FlowState* stream() const override { return &state_; }
    ConstRows stated(const BoundaryFaces& /*faces*/) const override { return values_; }
    bool bounds_free_stream() const override { return true; }

private:
    FlowState state_;
    Field values_{layout_.primitives(), batch_size};
    Vec3 velocity_;
    double sound_speed_, impedance_, gamma_;
};

}  // namespace

BoundaryType far_field() {
    return {"far-field", {"state"}, make_boundary<FarField>};
}

}  // namespace gusset
