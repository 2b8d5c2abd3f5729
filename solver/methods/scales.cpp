#include "solver/methods/scales.hpp"

#include "core/reduce.hpp"

namespace gusset {

Scales::Scales(Domain& domain) : domain_(domain), layout_(domain.layout()), scalars_(layout_.scalars(), 1.0) {}

void Scales::update() {
    enum { volume, density, sound, speed, first_scalar };
    std::vector<double> sums(first_scalar + layout_.scalars());
    for_each_batch(0, domain_.cell_count(), [&](int first, int count) {
        const ConstRows primitive = domain_.primitive().at(first),
                        thermo = domain_.variables().thermo(count, primitive);
        const auto add = [&](int sum, const double* row) {
            sums[sum] += sum_over(count, [&](int at) {
                return load(domain_.volumes() + first + at) * (row ? abs(load(row + at)) : Lanes(1.0));
            });
        };
        add(volume, nullptr);
        add(density, thermo[ThermoRow::density]);
        add(sound, thermo[ThermoRow::sound_speed]);
        for (int axis = 0; axis < layout_.dimension; ++axis) add(speed, primitive[Layout::velocity + axis]);
        for (int k = 0; k < layout_.scalars(); ++k)
            add(first_scalar + k, primitive[layout_.first_carried() + layout_.fractions() + k]);
    });
    domain_.ranks().sum(sums);
    density_ = sums[density] / sums[volume];
    sound_speed_ = sums[sound] / sums[volume];
    speed_ = sums[speed] / sums[volume];
    for (int k = 0; k < layout_.scalars(); ++k) {
        scalars_[k] = k < layout_.modes ? sound_speed_ * sound_speed_ : sums[first_scalar + k] / sums[volume] + 1e-30;
    }
}

void Scales::of_unknowns(int count, ConstRows primitive, Rows sizes) const {
    if (!layout_.fractions()) copy_rows(primitive.from(Layout::pressure), 1, count, sizes);
    // A trace species has a small size, or a difference step would cross the bounds that keep it positive.
    for (int s = 0; s < layout_.fractions(); ++s) {
        const double* fraction = primitive[layout_.first_carried() + s];
        assign(sizes[s], count, [&](int at) {
            return load(primitive[Layout::pressure] + at) * (abs(load(fraction + at)) + trace_fraction);
        });
    }
    for (int axis = 0; axis < layout_.dimension; ++axis)
        assign(sizes[layout_.momentum() + axis], count, [&](int /*at*/) { return Lanes(sound_speed_); });
    copy_rows(primitive.from(Layout::temperature), 1, count, sizes.from(layout_.energy()));
    for (int k = 0; k < layout_.scalars(); ++k) {
        const double* value = primitive[layout_.first_carried() + layout_.fractions() + k];
        // Turbulence is differenced on its own scale, which by a wall is tiny.
        const double floor = scalars_[k] * (k < layout_.modes ? 1 : 1e-6);
        assign(sizes[layout_.first_scalar() + k], count, [&](int at) { return abs(load(value + at)) + floor; });
    }
}

// Each is the flow of its quantity that would change it by its own size, in the sense of Equations::norms.
void Scales::of_residuals(RowWeights& sizes) const {
    const int cells = domain_.cell_count();
    const std::vector<double> typical = of_conserved();
    std::copy_n(typical.begin(), layout_.first_scalar(), sizes.factors.begin());
    assign(sizes.values(0), cells, [&](int at) { return root(load(domain_.volumes() + at)); });
    for (int k = 0; k < layout_.scalars(); ++k) {
        const double* value = domain_.primitive()[layout_.first_carried() + layout_.fractions() + k];
        // Turbulence counts for a tenth, since it changes by whole factors in the time that the mean flow takes to
        // move.
        sizes.factors[layout_.first_scalar() + k] = density_ * (k < layout_.modes ? 1 : 10);
        assign(sizes.values(layout_.first_scalar() + k), cells,
               [&](int at) { return load(sizes.values(0) + at) * (abs(load(value + at)) + scalars_[k]); });
    }
}

std::vector<double> Scales::of_conserved() const {
    std::vector<double> sizes(layout_.species, density_);
    sizes.resize(layout_.energy(), density_ * (sound_speed_ + speed_));
    sizes.push_back(density_ * (2.5 * sound_speed_ * sound_speed_ + 0.5 * speed_ * speed_));
    for (double scalar : scalars_) sizes.push_back(density_ * scalar);
    return sizes;
}

LimitedUpdate::LimitedUpdate(Domain& domain, const Scales& scales)
    : domain_(domain),
      layout_(domain.layout()),
      scales_(scales),
      molecules_(domain.model().gas->modes()),
      unknowns_(layout_.conserved(), batch_size) {
    if (!layout_.turbulence) return;
    for (const TurbulenceModel::Scalar& scalar : domain.model().turbulence->scalars())
        positive_.push_back(scalar.positive);
}

void LimitedUpdate::survey_pressures() {
    if (!range_.rows()) range_ = Field(2, domain_.cell_count(), 1.0);
    const double* pressure = domain_.primitive()[Layout::pressure];
    double *lowest = range_[0], *highest = range_[1];
    for (double* bound : {lowest, highest}) std::copy_n(pressure, domain_.cell_count(), bound);
    const auto widen = [&](int cell, int other) {
        lowest[cell] = std::min(lowest[cell], pressure[other]);
        highest[cell] = std::max(highest[cell], pressure[other]);
    };
    domain_.for_each_inner_faces([&](const FaceLinks& links) {
        for (int f = 0; f < links.faces.count; ++f) {
            widen(links.left[f], links.right[f]);
            widen(links.right[f], links.left[f]);
        }
    });
    for (const Skin::Batch& batch : domain_.skin().batches()) {
        const FaceLinks links = domain_.skin().links(batch);
        for (int f = 0; f < batch.count; ++f) widen(links.left[f], links.right[f]);
    }
}

// A long step that moves a shock by several cells puts the whole change into the one or two that it stands in, and the
// spike then runs off as a false wave. So the pressure changes by a fifth at most, as in Eilmer and ADflow, and by half
// the way to a neighbour's besides, which lets a strong shock pass.
GUSSET_INLINE Lanes LimitedUpdate::overshoot(int cell, const Lanes& pressure, const Lanes& change) const {
    const Lanes neighbour = select(change > 0.0, load(range_[1] + cell), load(range_[0] + cell));
    return abs(change) * reciprocal(0.2 * pressure + 0.5 * abs(neighbour - pressure));
}

int LimitedUpdate::operator()(int first, int count, ConstRows start, ConstRows change) {
    const Layout layout = layout_;
    const Rows unknowns = unknowns_;
    domain_.variables().primitive_to_unknowns(count, start, unknowns);
    const double* sound = domain_.variables().thermo(count, start)[ThermoRow::sound_speed];
    // Of pressure and temperature, in one step. A passing shock needs the large rise.
    constexpr double most_fall = 0.4, most_rise = 3;
    // A hole in omega makes an eddy viscosity that keeps it open.
    const double turbulence_fall = layout.turbulence > 1 ? 0.6 : 0.8;
    const double* intermittency = layout.turbulence ? domain_.cells(first, count).intermittency : nullptr;
    const bool surveyed = range_.rows() && domain_.reconstruction().order() == 2;
    const double cut = sum_over(count, [&](int at) {
        // How many times too large the change is.
        Lanes excess(1.0), pressure_change(0.0), speed(0.0), speed_change(0.0);
        const auto bound = [&](const Lanes& relative) {
            excess = max(excess, max(relative * (1 / most_rise), relative * (-1 / most_fall)));
        };
        const Lanes inverse_pressure = reciprocal(load(start[Layout::pressure] + at));
        for (int s = 0; s < layout.species; ++s) {
            pressure_change += load(change[s] + at);
            if (!layout.fractions()) continue;
            // A step that burns far more of a species than there is would make products out of nothing.
            const Lanes held = load(unknowns[s] + at) * inverse_pressure,
                        gain = load(change[s] + at) * inverse_pressure;
            excess = max(excess, max(gain * (1 / most_rise), -gain * reciprocal(held + 0.01)));
        }
        bound(pressure_change * inverse_pressure);
        bound(load(change[layout.energy()] + at) * reciprocal(load(start[Layout::temperature] + at)));
        for (int row = layout.momentum(); row < layout.energy(); ++row) {
            speed += square(load(unknowns[row] + at));
            speed_change += square(load(change[row] + at));
        }
        excess = max(excess, root(speed_change) * reciprocal(0.5 * (root(speed) + load(sound + at))));
        store(excess_[0] + first + at, excess);
        const Lanes share = reciprocal(
            surveyed ? max(excess, overshoot(first + at, load(start[Layout::pressure] + at), pressure_change))
                     : excess);

        Lanes collapse(0.0);
        for (int row = 0; row < layout.conserved(); ++row) {
            const Lanes old = load(unknowns[row] + at);
            Lanes next = old + share * load(change[row] + at);
            const int scalar = row - layout.first_scalar();
            if (scalar >= layout.modes) {
                // The discrete solution may lie just below zero at a layer's edge. A model that copes with that may go
                // there, or the iterations would never end.
                const double slack = positive_[scalar - layout.modes] ? 0 : 1e-7 * scales_.mean_scalar(scalar);
                // In a laminar region the first scalar is meant to die out.
                const Lanes kept = intermittency && scalar == layout.modes ? load(intermittency + at) : Lanes(1.0);
                const Lanes lowest = old - select(kept > 0.0, Lanes(turbulence_fall), Lanes(0.99)) * abs(old) - slack;
                collapse = max(collapse, select(next < lowest, kept, Lanes(0.0)));
                next = min(max(next, lowest), old + 9.0 * abs(old) + slack);
            } else if (row < layout.species || scalar >= 0) {
                next = max(next, 0.01 * old);
            }
            store(unknowns[row] + at, next);
        }
        store(excess_[1] + first + at, collapse);

        return select(excess > Lanes(2.0), Lanes(1.0), Lanes(0.0));
    });
    domain_.variables().unknowns_to_primitive(count, unknowns, domain_.primitive().at(first));
    bound_modes(count, domain_.primitive().at(first).from(layout.first_carried()));
    return static_cast<int>(cut);
}

// A mode's energy is per unit mass of the mixture. Where its molecule is a trace, the error of an inexact solve would
// otherwise stand for millions of kelvins.
void LimitedUpdate::bound_modes(int count, Rows composition) const {
    constexpr double hottest = 3e4, trace = 1e-6;  // [K], and a mass fraction
    for (int mode = 0; mode < layout_.modes && layout_.fractions(); ++mode) {
        const double* fraction = composition[molecules_[mode]];
        const double most = domain_.variables().gas_constant(molecules_[mode]) * hottest;
        double* energy = composition[layout_.fractions() + mode];
        assign(energy, count, [&](int at) { return min(load(energy + at), most * (load(fraction + at) + trace)); });
    }
}

}  // namespace gusset
