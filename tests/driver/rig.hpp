#pragma once

#include "driver/simulation.hpp"
#include "solver/methods/scales.hpp"
#include "tests/support/worst.hpp"

#include <gtest/gtest.h>

#include <random>

namespace gusset {

inline const std::string patched_channel =
    "[{x: [0, 1e-3], y: [0, 1e-3], cells: [4, 5]}, {x: [1e-3, 2e-3], y: [0, 1e-3], cells: [4, 7]}]";

/// A first-order channel in a seeded state, which is uneven by the share `roughness`.
struct Rig {
    explicit Rig(const std::string& physics, const std::string& flux = "ldfss-2", double roughness = 0.1,
                 const std::string& blocks = patched_channel)
        : simulation(Config::parse(physics + "\ngrid: {blocks: " + blocks +
                                   "}\nscheme: {order: 1, low-mach: false, flux: " + flux + R"(}
initial: gas
boundaries: {in: {type: far-field, faces: block1.imin}, rest: {type: symmetry, faces: "*"}})")),
          domain(simulation.domain()),
          size(domain.layout().conserved()),
          cells(domain.cell_count()),
          residual(size, cells) {
        Field unknowns(size, batch_size);
        for_each_batch(0, cells, [&](int first, int count) {
            domain.variables().primitive_to_unknowns(count, domain.primitive().at(first), unknowns);
            for (double& value : unknowns.values()) value *= 1 + roughness * noise(random);
            domain.variables().unknowns_to_primitive(count, unknowns, domain.primitive().at(first));
        });
        domain.residual(residual);
    }

    Field random_field() {
        Field field(size, cells);
        for (double& value : field.values()) value = noise(random);
        return field;
    }

    /// The residual's derivative along a change in the scaled unknowns, with `rates` [m3/s] of a time term if given.
    Field derivative(const Scales& scales, const Field& direction, const double* rates = nullptr) {
        constexpr double step = 1e-7;
        const Field start = domain.primitive();
        Field moved(size, cells), before = moved, after = moved, sizes(size, batch_size), unknowns = sizes;
        domain.get_conserved(before);
        for_each_batch(0, cells, [&](int first, int count) {
            const Rows primitive = domain.primitive().at(first);
            scales.of_unknowns(count, primitive, sizes);
            domain.variables().primitive_to_unknowns(count, primitive, unknowns);
            for (int k = 0; k < size * count; ++k)
                unknowns[k / count][k % count] +=
                    step * sizes[k / count][k % count] * direction[k / count][first + k % count];
            domain.variables().unknowns_to_primitive(count, unknowns, primitive);
        });
        domain.get_conserved(after);
        domain.residual(moved);
        for (int k = 0; k < size * cells; ++k) {
            const int row = k / cells, cell = k % cells;
            moved[row][cell] = (moved[row][cell] - residual[row][cell] +
                                (rates ? rates[cell] * (after[row][cell] - before[row][cell]) : 0)) /
                               step;
        }
        domain.primitive() = start;
        domain.residual(residual);
        return moved;
    }

    void expect_near(const Field& found, const Field& expected, double tolerance) const {
        for (int row = 0; row < size; ++row) {
            double error = 0, largest = 0;
            for (int cell = 0; cell < cells; ++cell) {
                error = worse(error, std::abs(found[row][cell] - expected[row][cell]));
                largest = worse(largest, std::abs(expected[row][cell]));
            }
            EXPECT_TRUE(std::isfinite(largest)) << "row " << row;
            EXPECT_LE(error, tolerance * largest) << "row " << row;
        }
    }

    Simulation simulation;
    Domain& domain;
    int size, cells;
    Field residual;
    std::mt19937 random{7};
    std::uniform_real_distribution<double> noise{-1, 1};
};

inline const char* const gases[] = {
    "states: {gas: {velocity: [200, 90], temperature: 300, pressure: 1e5}}",
    "gas: h2-air-7\nstates: {gas: {velocity: [200, 90], temperature: 1500, pressure: 1e5, mole-fractions: "
    "{H2: 2, O2: 1, N2: 3, H2O: 1, OH: 0.1, H: 0.1, O: 0.1}}}",
    "gas: {mechanism: air-5, vibration: relaxing}\nstates: {gas: {velocity: [200, 90], temperature: 6000, pressure: "
    "100, "
    "vibrational-temperature: 4000, mole-fractions: {N2: 3, O2: 1, NO: 1, N: 1, O: 1}}}"};

}  // namespace gusset
