#include "output/flow/averages.hpp"

#include "core/simd.hpp"
#include "output/flow/fields.hpp"
#include "physics/face_flux.hpp"

namespace gusset {
namespace {

/// Updates one vector of cells, row after row in the order of `row_names`.
class Update {
public:
    explicit Update(Rows rows) : next_(rows.data), stride_(rows.stride) {}

    /// Returns the new mean.
    GUSSET_INLINE Lanes scalar(const Lanes& value, const Lanes& share) {
        const double* mean_row = next_;
        const Lanes deviation = mean(value, share);
        moment(deviation * deviation, share);
        return load(mean_row);
    }

    template <size_t Dim>
    GUSSET_INLINE void vector(std::array<Lanes, Dim> value, const Lanes& share) {
#pragma GCC unroll 3
        for (Lanes& component : value) component = mean(component, share);
#pragma GCC unroll 3
        for (size_t i = 0; i < Dim; ++i) {
#pragma GCC unroll 3
            for (size_t j = i; j < Dim; ++j) moment(value[i] * value[j], share);
        }
    }

private:
    /// Returns the deviation from the old mean.
    GUSSET_INLINE Lanes mean(const Lanes& value, const Lanes& share) {
        const Lanes old = load(next_), deviation = value - old;
        put(old + share * deviation);
        return deviation;
    }
    GUSSET_INLINE void moment(const Lanes& product, const Lanes& share) {
        put((1.0 - share) * (load(next_) + share * product));
    }
    GUSSET_INLINE void put(const Lanes& value) {
        store(next_, value);
        __builtin_prefetch(next_ + 32, 1);  // there are more rows than the processor follows by itself
        next_ += stride_;
    }

    double* next_;
    std::ptrdiff_t stride_;
};

std::vector<std::string> row_names(const Gas& gas, const Layout& layout) {
    std::vector<std::string> names = {"MeanDensity", "VarianceDensity", "MeanPressure", "VariancePressure"};
    for (const std::string kind : {"", "Favre"}) {
        names.insert(names.end(), {kind + "MeanTemperature", kind + "VarianceTemperature"});
        for (int i = 0; i < layout.dimension; ++i) names.push_back(kind + "MeanVelocity" + "XYZ"[i]);
        for (int i = 0; i < layout.dimension; ++i) {
            for (int j = i; j < layout.dimension; ++j) {
                names.push_back(fmt::format("{}CovarianceVelocity_{}{}", kind, "xyz"[i], "xyz"[j]));
            }
        }
        for (int species = 0; species < layout.fractions(); ++species) {
            names.push_back(species_field(kind + "MeanMassFraction", gas, species));
            names.push_back(species_field(kind + "VarianceMassFraction", gas, species));
        }
    }
    return names;
}

}  // namespace

Averages::Averages(const Gas& gas, const Layout& layout, int cells)
    : gas_(gas),
      layout_(layout),
      names_(row_names(gas, layout)),
      rows_(static_cast<int>(names_.size()), cells),
      thermo_(ThermoRow::count, batch_size) {}

std::vector<CellRow> Averages::rows() {
    std::vector<CellRow> result;
    for (int row = 0; row < rows_.rows(); ++row) result.push_back({names_[row], rows_[row]});
    return result;
}

double Averages::kinetic_energy(int cell) const {
    const int dimension = layout_.dimension;
    double sum = 0;
    for (int axis = 0, row = first_velocity + dimension; axis < dimension; row += dimension - axis++)
        sum += rows_[row][cell];
    return 0.5 * sum;
}

void Averages::clear() {
    std::fill(rows_.values().begin(), rows_.values().end(), 0.0);
    duration = 0;
}

void Averages::add(ConstRows primitive, double interval) {
    duration += interval;
    const auto add_one = layout_.dimension == 2 ? &Averages::add_batch<2> : &Averages::add_batch<3>;
    for_each_batch(0, static_cast<int>(rows_.count()), [&](int first, int count) {
        (this->*add_one)(first, count, primitive.at(first), interval / duration);
    });
}

template <int Dim>
void Averages::add_batch(int first, int count, ConstRows primitive, double share) {
    const ConstRows composition = primitive.from(layout_.first_carried());
    thermodynamics(gas_, layout_, count, primitive, thermo_);
    const int fractions = layout_.fractions();
    for (int cell = 0; cell < count; cell += lane_count) {
        Update update(rows_.at(first + cell));
        const Lanes density = load(thermo_[ThermoRow::density] + cell), reynolds = share;
        // A division, so that the first sample's share is exactly 1.
        const Lanes favre = reynolds * density / update.scalar(density, reynolds);
        update.scalar(load(primitive[Layout::pressure] + cell), reynolds);
        for (const Lanes& weight : {reynolds, favre}) {
            update.scalar(load(primitive[Layout::temperature] + cell), weight);
            update.vector(load_vector<Dim>(primitive.from(Layout::velocity), cell), weight);
            for (int species = 0; species < fractions; ++species) {
                update.scalar(load(composition[species] + cell), weight);
            }
        }
    }
}

}  // namespace gusset
