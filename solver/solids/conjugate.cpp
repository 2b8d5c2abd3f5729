#include "solver/solids/conjugate.hpp"

#include "core/bytes.hpp"
#include "core/stopwatch.hpp"

#include <algorithm>
#include <numeric>

namespace gusset {

ConjugateSolids::ConjugateSolids(Domain& domain, const SolidMesh& mesh, std::vector<SolidMesh::Contact> contacts)
    : mesh_(mesh), backing_(domain.skin().backing()) {
    std::vector<int> numbers;  // rising
    std::vector<double> conductances;
    if (ranks_.is_root()) {
        for (const SolidMesh::Contact& contact : contacts) numbers.push_back(contact.face);
        for (const SolidMesh::Cell& cell : mesh.cells) temperature_.push_back(mesh.solids[cell.solid].temperature);
        system_ = std::make_unique<SolidSystem>(mesh, std::move(contacts));
        conductances = system_->conductances();
    }
    const std::string bytes = ranks_.broadcast(pack(numbers, conductances));
    Unpacker{bytes}(numbers, conductances);
    for (int face = 0; face < domain.skin().size(); ++face) {
        const SkinFace& own = domain.part().skin[face];
        const auto found = std::ranges::lower_bound(numbers, own.number);
        if (own.boundary < 0 || found == numbers.end() || *found != own.number) continue;
        faces_.emplace_back(face, found - numbers.begin());
        (*backing_)[BackingRow::conductance][face] = conductances[faces_.back().second];
    }
    heat_.resize(numbers.size());
    if (system_) back_ = system_->back_temperatures(temperature_);
    set_backing(back_);
}

void ConjugateSolids::set_backing(std::vector<double>& back) {
    if (!system_) back.assign(heat_.size(), 0.0);
    ranks_.sum(back);
    for (const auto& [face, contact] : faces_) (*backing_)[BackingRow::temperature][face] = back[contact];
}

std::vector<double> ConjugateSolids::heat_at(std::vector<double> back, const Conducted& conducted) {
    set_backing(back);
    std::vector<double> own(backing_->count()), heat(heat_.size());
    conducted(own.data());
    for (const auto& [face, contact] : faces_) heat[contact] = own[face];
    ranks_.sum(heat);
    return heat;
}

void ConjugateSolids::linearise(const Conducted& conducted) {
    constexpr double step = 1e-2;  // [K]
    std::vector<double> warmer = back_;
    for (double& value : warmer) value += step;
    std::vector<double> slopes = heat_at(warmer, conducted);
    for (size_t k = 0; k < slopes.size(); ++k) slopes[k] = std::abs(heat_[k] - slopes[k]) / step;
    ranks_.together([&] { system_ ? system_->linearise(temperature_, slopes) : void(); });
}

double ConjugateSolids::improve(double last_size) {
    std::vector<double> surplus = system_->intake(heat_);
    const auto [conducted, lost, stored] = system_->outflows(temperature_);
    for (size_t cell = 0; cell < surplus.size(); ++cell) surplus[cell] -= conducted[cell] + lost[cell] + stored[cell];
    const std::vector<double> change = system_->solve(surplus);
    double size = 0;
    for (size_t cell = 0; cell < change.size(); ++cell)
        size = std::max(size, std::abs(change[cell]) / temperature_[cell]);
    if (!(size > 1e-13) || (size < 1e-8 && size > 0.5 * last_size)) return 0;
    for (size_t cell = 0; cell < change.size(); ++cell)
        temperature_[cell] =
            std::clamp(temperature_[cell] + change[cell], 0.3 * temperature_[cell], 3 * temperature_[cell]);
    return size;
}

void ConjugateSolids::settle(const Conducted& conducted, bool nearby) {
    const Stopwatch watch("solids");
    if (nearby) {
        if (held_) return;
        std::vector<double> change = heat_at(back_, conducted), back;
        ranks_.together([&] {
            if (!system_) return;
            std::ranges::transform(change, heat_, change.begin(), std::minus<>());
            back = system_->back_temperatures(system_->solve(system_->intake(change)));
            std::ranges::transform(back, back_, back.begin(), std::plus<>());
        });
        return set_backing(back);
    }
    constexpr int most_passes = 40;
    double size = 1;
    for (int pass = 0; size > 0; ++pass) {
        if (system_) back_ = system_->back_temperatures(temperature_);
        heat_ = heat_at(back_, conducted);
        // A trial step may leave the gas without a state. That shows in its residual, and must not spoil the solids.
        if (held_ || pass == most_passes || !std::isfinite(std::reduce(heat_.begin(), heat_.end()))) return;
        if (size > 1e-2) linearise(conducted);
        ranks_.together([&] { size = system_ ? improve(size) : 0; });
        size = ranks_.max(size);
    }
    set_backing(back_);
}

void ConjugateSolids::begin_step(double duration) {
    held_ = false;
    const double ratio = last_step_ > 0 ? duration / last_step_ : 0;
    const double now = (1 + ratio) / duration, before = ratio * ratio / (1 + ratio) / duration;
    earlier_.resize(temperature_.size());
    if (system_) system_->rate = now - before;
    for (size_t cell = 0; cell < temperature_.size(); ++cell)
        system_->history[cell] = now * temperature_[cell] - before * earlier_[cell];
    earlier_ = temperature_;
    last_step_ = duration;
}

void ConjugateSolids::save(RunState& state) const {
    state.values["solid-temperature"] = temperature_;
    state.values["solid-earlier-temperature"] = earlier_;
    state.values["solid-step"] = {last_step_};
}

void ConjugateSolids::resume(const RunState& state) {
    if (!state.values.contains("solid-step")) return;
    ranks_.together([&] {
        if (!system_) return;
        if (state.values.at("solid-temperature").size() != temperature_.size())
            refuse(
                "the checkpoint's solids have other cells than this case's. Run without --restart, or restore them.");
        temperature_ = state.values.at("solid-temperature");
        earlier_ = state.values.at("solid-earlier-temperature");
    });
    last_step_ = state.values.at("solid-step").at(0);
}

SolidState ConjugateSolids::state() const {
    SolidState state{mesh_, temperature_};
    if (!system_) return state;
    const std::vector<double> intake = system_->intake(heat_);
    const auto [conducted, lost, stored] = system_->outflows(temperature_);
    for (int solid = 0; solid < std::ssize(mesh_.solids); ++solid) {
        double cells = 0, volume = 0, least = Box::far, most = 0, warmth = 0, from_gas = 0, from_solids = 0, out = 0,
               kept = 0, gross = 0;
        for (size_t cell = 0; cell < temperature_.size(); ++cell) {
            if (mesh_.cells[cell].solid != solid) continue;
            ++cells;
            volume += mesh_.cells[cell].volume;
            warmth += mesh_.cells[cell].volume * temperature_[cell];
            least = std::min(least, temperature_[cell]);
            most = std::max(most, temperature_[cell]);
            from_gas += intake[cell];
            from_solids -= conducted[cell];
            out += lost[cell];
            kept += stored[cell];
            gross += std::abs(intake[cell]) + std::abs(lost[cell]);
        }
        if (held_) kept = from_gas + from_solids - out;
        state.figures.push_back(
            {{"cells", cells},
             {"volume", volume},
             {"least_temperature", least},
             {"mean_temperature", warmth / volume},
             {"highest_temperature", most},
             {"heat_from_gas", from_gas},
             {"heat_from_solids", from_solids},
             {"heat_out", out},
             {"heat_stored", kept},
             {"imbalance", (out + kept - from_gas - from_solids) / (gross + std::abs(from_solids) + 1e-300)}});
    }
    return state;
}

}  // namespace gusset
