#include "core/error.hpp"
#include "physics/boundaries/boundary.hpp"
#include "physics/boundaries/fluctuations.hpp"
#include "physics/boundaries/jet.hpp"
#include "physics/boundaries/profile.hpp"
#include "physics/boundaries/synthetic_eddies.hpp"

#include <algorithm>
#include <optional>

namespace gusset {
namespace {

/// Delivers a state or a profile, with any fluctuations and eddies.
///
/// A sonic or supersonic jet carries its own flux through a face at any angle, because no signal travels up its nozzle.
/// A flux scheme sees only the speed normal to the face, and would let the gas inside draw more. So the state is
/// imposed, until the pressure inside is more than a normal shock in the jet can hold. From there the flux scheme takes
/// over.
///
/// A free stream has no nozzle behind it: where it enters slower than sound, or leaves, waves must pass out.
class SupersonicInflow : public Boundary {
public:
    SupersonicInflow(const Config& entry, const BoundaryContext& context)
        : Boundary(context.model), state_(context.state(entry["state"])) {
        if (entry["profile"])
            context.check_times(entry["profile"], profile_.emplace(entry["profile"], context.model, state_, warnings,
                                                                   std::nullopt, bool(entry["eddies"])));
        double fastest = profile_ ? 0 : mach_number(state_, model_);
        for (size_t row = 0; profile_ && row < profile_->rows().size() && fastest < sonic; ++row)
            fastest = std::max(fastest, mach_number(profile_->rows()[row], model_));
        if (fastest < sonic) {
            warnings.push_back(
                fmt::format("{}: {} is a supersonic-inflow, but its gas is subsonic (Mach {:.3g}), so the flow inside "
                            "decides how much enters. "
                            "Use total-inflow or mass-inflow, or far-field for a free stream.",
                            entry.place(), entry.key(), fastest));
        }
        if (entry["fluctuations"])
            fluctuations_.emplace(entry["fluctuations"], velocity_of(state_.data(), layout_), layout_.dimension);
        if (const Config eddies = entry["eddies"]) {
            if (!profile_) eddies.fail("eddies need a `profile` that has the mean flow and its Reynolds stresses.");
            eddies_.emplace(eddies, velocity_of(state_.data(), layout_), layout_.dimension);
        }
    }

    void attach(const BoundarySite& site) override {
        if (profile_) {
            profile_->check_covers(site.extent);
            profile_->place(site.centres);
            values_ = profile_->at(0);
        } else {
            values_ = Field(layout_.primitives(), static_cast<int>(site.centres.size()));
            for (int row = 0; row < values_.rows(); ++row) std::fill_n(values_[row], values_.stride(), state_[row]);
        }
        normals_ = site.normals;
        survey_entries();
        if (!fluctuations_ && !eddies_) return;
        centres_ = site.centres;
        if (fluctuations_) fluctuations_->place(centres_);
        take_as_mean();
        set_time(0);
    }

    void set_time(double time) override {
        if (profile_ && profile_->varies_in_time()) {
            values_ = profile_->at(time);
            survey_entries();
            if (mean_.rows()) take_as_mean();
        }
        if (!mean_.rows()) return;
        copy_rows(mean_, layout_.first_carried(), static_cast<int>(centres_.size()), values_);
        if (fluctuations_)
            fluctuations_->write(time, mean_.at(0).from(Layout::velocity), values_.at(0).from(Layout::velocity));
        if (eddies_) add_eddies(time);
    }

    void outer_state(const BoundaryFaces& faces, ConstRows inner, Rows outer) override {
        copy_rows(stated(faces), layout_.primitives(), faces.count, outer);
        for (int face = 0; face < faces.count; ++face) {
            const Entry& entry = entries_[faces.first + face];
            const double mach = free_stream_ ? entry.normal_mach : entry.mach;
            const double holds = outer[Layout::pressure][face] * normal_shock_ratio(mach, entry.gamma);
            const bool imposes = mach >= sonic && entry.normal_mach > grazing * entry.mach;
            delivery_.inner_share[face] = imposes ? smooth_step(inner[Layout::pressure][face], holds, 1.5 * holds) : 1;
            delivery_.relief[face] =
                imposes ? relief(outer[Layout::pressure][face], inner[Layout::pressure][face], entry.most_relief) : 0;
        }
    }

    const Delivery* delivery() const override { return &delivery_; }
    const FlowState* stream() const override { return &state_; }
    ConstRows stated(const BoundaryFaces& faces) const override { return values_.at(faces.first); }
    void take_as_free_stream() override { free_stream_ = true; }

    /// It does if it runs along a face or leaves through one, or meets one within 30 degrees of head-on.
    bool bounds_free_stream() const override {
        return std::ranges::any_of(entries_, [](const Entry& entry) {
            return entry.mach > 1.1 &&
                   (entry.normal_mach <= grazing * entry.mach || entry.normal_mach > 0.866 * entry.mach);
        });
    }

private:
    static constexpr double sonic = 0.99;     ///< A Mach number of 1, as users round it.
    static constexpr double grazing = 0.005;  ///< The sine of an angle at which gas runs along a face.

    /// How the gas enters one face.
    struct Entry {
        double mach, normal_mach, gamma, most_relief;
    };

    void take_as_mean() {
        mean_ = values_;
        if (eddies_) eddies_->place(centres_, mean_.at(0).from(layout_.primitives()));
    }

    /// The temperature follows by Morkovin's strong Reynolds analogy, which keeps the total enthalpy.
    void add_eddies(double time) {
        for (int face = 0; face < std::ssize(centres_); ++face) {
            const Vec3 mean = BoundaryFaces::vector_at(mean_.at(0).from(Layout::velocity), face, layout_.dimension);
            const Vec3 change = eddies_->velocity(face, time);
            for (int axis = 0; axis < layout_.dimension; ++axis) values_[Layout::velocity + axis][face] += change[axis];
            const Entry& entry = entries_[face];
            const double cooling =
                (entry.gamma - 1) * entry.mach * entry.mach * dot(mean, change) / (dot(mean, mean) + 1e-100);
            values_[Layout::temperature][face] *= 1 - std::clamp(cooling, -0.5, 0.5);
        }
    }

    void survey_entries() {
        entries_.clear();
        Field thermo(ThermoRow::count, batch_size);
        for_each_batch(0, static_cast<int>(normals_.size()), [&](int first, int count) {
            thermodynamics(*model_.gas, layout_, count, values_.at(first), thermo);
            for (int face = 0; face < count; ++face) {
                const Vec3 mach =
                    BoundaryFaces::vector_at(values_.at(first).from(Layout::velocity), face, layout_.dimension) /
                    thermo[ThermoRow::sound_speed][face];
                const double inward = -dot(mach, normals_[first + face]), gamma = thermo[ThermoRow::gamma][face];
                entries_.push_back({norm(mach), inward, gamma, most_relief(inward, gamma)});
            }
        });
    }

    FlowState state_;
    std::optional<Profile> profile_;
    std::optional<Fluctuations> fluctuations_;
    std::optional<SyntheticEddies> eddies_;
    Field values_;  ///< The primitives outside each face.
    Field mean_;    ///< The same without fluctuations; no rows if there are none.
    std::vector<Vec3> centres_, normals_;
    std::vector<Entry> entries_;
    Delivery delivery_{};
    bool free_stream_ = false;
};

}  // namespace

BoundaryType supersonic_inflow() {
    return {"supersonic-inflow", {"state", "profile", "fluctuations", "eddies"}, make_boundary<SupersonicInflow>};
}

}  // namespace gusset
