// bench_kernels CASE.yaml
//
// Prints, as JSON, one core's memory bandwidth and peak arithmetic, and the CPU time [ns] for a cell of each hot kernel
// of Newton's method on the case.
#include "benchmarks/timing.hpp"
#include "core/reduce.hpp"
#include "coupling/wave_rates.hpp"
#include "driver/platform.hpp"
#include "driver/simulation.hpp"
#include "solver/linear/krylov_basis.hpp"
#include "solver/linear/ordering.hpp"
#include "solver/methods/jacobian.hpp"

#include <benchmark/benchmark.h>

#include <nlohmann/json.hpp>
#include <random>

namespace gusset {
namespace {

void measure_machine(nlohmann::json& figures) {
    constexpr int length = 1 << 23, chains = 12, repeats = 200'000;
    Field arrays(3, length, 1.0);
    const double triad = best_of(10, [&] {
        assign(arrays[0], length, [&](int at) { return load(arrays[1] + at) + 0.5 * load(arrays[2] + at); });
        benchmark::ClobberMemory();
    });
    const double arithmetic = best_of(100, [&] {
        std::array<Lanes, chains> values;
        for (int k = 0; k < chains; ++k) values[k] = load(arrays[1] + k);
        for (int step = 0; step < repeats; ++step) {
#pragma GCC unroll 12
            for (int k = 0; k < chains; ++k) values[k] = values[k] * 0.999 + 0.001;
        }
        for (int k = 0; k < chains; ++k) store(arrays[0] + k * lane_count, values[k]);
    });
    // A store reads its cache line first, so the triad moves four arrays.
    figures["gigabytes_a_second"] = 32e-9 * length / triad;
    figures["gigaflops"] = 2e-9 * chains * repeats * lane_count / arithmetic;
    figures["lanes"] = lane_count;
}

/// On one batch, which stays in L1, in as many directions as a cell has.
void measure_faces(Domain& domain, nlohmann::json& figures) {
    constexpr int calls = 1000;
    const int dimension = domain.layout().dimension;
    const auto time = [&](auto&& work) {
        return 1e9 * dimension / (calls * batch_size) * best_of(100, [&] {
                   for (int call = 0; call < calls; ++call) work();
               });
    };
    const ConstRows cells = domain.primitive();
    Field high(domain.layout().primitives(), batch_size), low = high;
    figures["limiter"] = time([&] {
        domain.reconstruction().both_faces({cells, cells.at(row_padding), cells.at(2 * row_padding)}, batch_size, high,
                                           low);
    });
    const Field normal(dimension, batch_size, std::sqrt(1.0 / dimension)), area(1, batch_size, 1.0);
    const Field smooth(domain.layout().closures(), batch_size, 1.0);
    const Faces faces{batch_size, normal, area[0], {}, {high, {}, {}, smooth}, {low, {}, {}, smooth}};
    figures["flux"] = time([&] { domain.flux().inviscid(faces); });
}

void measure_preconditioner(Domain& domain, nlohmann::json& figures) {
    const int size = domain.layout().conserved(), cells = domain.cell_count();
    Field right(size, cells), solution = right;
    const RowWeights weights(size, size, cells);
    domain.residual(right);
    WaveRates waves(domain);
    waves.update();
    Scales scales(domain);
    scales.update();
    BlockMatrix matrix(size, {sweep_order(domain, {1, 0, 0}), cell_pairs(domain), 0});
    Jacobian jacobian(domain, scales, false);
    const auto assemble = [&] { jacobian.assemble(waves.total(), nullptr, matrix); };
    const auto factor = [&] {
        if (!matrix.factor()) throw std::runtime_error("the preconditioner is singular");
    };
    figures["jacobian"] = 1e9 / cells * best_of(5, assemble);
    figures["factorisation"] = 1e9 / cells * best_of(5, factor, assemble);
    figures["sweeps"] = 1e9 / cells * best_of(20, [&] { matrix.solve(right, weights, solution); });
}

/// The step that adds a vector to eight others.
void measure_orthogonalisation(const Domain& domain, nlohmann::json& figures) {
    Field product(domain.layout().conserved(), domain.cell_count());
    std::mt19937 random(1);
    std::vector<double> noise(product.values().size() + 8);
    std::generate(noise.begin(), noise.end(), [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); });
    KrylovBasis basis(product.values().size());
    const auto prepare = [&] {
        basis.start(noise.data(), product[0]);
        for (int shift = 1; shift <= 8; ++shift) {
            std::copy_n(&noise[shift], product.values().size(), product[0]);
            if (shift < 8) basis.extend(product[0]);
        }
    };
    const auto extend = [&] { basis.extend(product[0]); };
    figures["orthogonalisation"] = 1e9 / domain.cell_count() * best_of(8, extend, prepare);
}

}  // namespace
}  // namespace gusset

int main(int count, char** arguments) {
    using namespace gusset;
    if (count != 2) return 2;
    flush_denormals();
    nlohmann::json figures;
    measure_machine(figures);
    Simulation simulation(Config::load(arguments[1]), "# ");
    measure_faces(simulation.domain(), figures);
    measure_preconditioner(simulation.domain(), figures);
    measure_orthogonalisation(simulation.domain(), figures);
    fmt::print("{}\n", figures.dump());
}
