// The cost of each inviscid flux for a batch of 3-D faces in air, as the residual pays it: FaceFlux::inviscid, with its
// thermodynamics. The table gives each one's ratio to the default's, from the best of many short, interleaved runs.
#include "physics/face_flux.hpp"

#include <chrono>
#include <random>

namespace gusset {
namespace {

Field random_rows(std::mt19937& random, const std::vector<std::pair<double, double>>& ranges) {
    Field field(static_cast<int>(ranges.size()), batch_size);
    for (int row = 0; row < field.rows(); ++row) {
        std::uniform_real_distribution draw(ranges[row].first, ranges[row].second);
        std::generate_n(field[row], batch_size, [&] { return draw(random); });
    }
    return field;
}

double nanoseconds_per_face(FaceFlux& flux, const Faces& faces) {
    constexpr int calls = 200;
    const auto start = std::chrono::steady_clock::now();
    for (int call = 0; call < calls; ++call) flux.inviscid(faces);
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count() /
           (calls * faces.count);
}

void compare_fluxes() {
    std::mt19937 random(1);
    const std::vector<std::pair<double, double>> ranges = {
        {5e4, 1e5}, {250, 600}, {-300, 900}, {-200, 200}, {-200, 200}};
    const Field left = random_rows(random, ranges), right = random_rows(random, ranges);
    const Field sensor = random_rows(random, {{0, 1}, {0, 1}}), normal(3, batch_size, std::sqrt(1.0 / 3)),
                area(1, batch_size, 1.0);
    const Faces faces{batch_size, normal, area[0], {}, {left, {}, {}, sensor}, {right, {}, {}, sensor}};
    const auto gas = make_gas(Config());

    const std::vector<FluxScheme>& schemes = flux_schemes();
    std::vector<double> best(schemes.size(), 1e300);
    for (int round = 0; round < 300; ++round) {
        for (size_t s = 0; s < schemes.size(); ++s) {
            FaceFlux flux({.flux = &schemes[s]}, *gas, {.sensor = true, .shock_switch = true});
            best[s] = std::min(best[s], nanoseconds_per_face(flux, faces));
        }
    }
    for (size_t s = 0; s < schemes.size(); ++s) {
        fmt::print("{:16} {:6.2f} ns a face {:6.2f} times {}\n", schemes[s].name, best[s], best[s] / best[0],
                   schemes[0].name);
    }
}

}  // namespace
}  // namespace gusset

int main() {
    gusset::compare_fluxes();
}
