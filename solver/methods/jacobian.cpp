#include "solver/methods/jacobian.hpp"

#include "core/reduce.hpp"
#include "core/stopwatch.hpp"
#include "core/transpose.hpp"
#include "solver/methods/first_order_faces.hpp"

namespace gusset {
namespace {

constexpr double step = 1e-7;  // of an unknown's size
constexpr auto full = FaceFlux::Dissipation::full;

}  // namespace

Jacobian::Jacobian(Domain& domain, const Scales& scales, bool across_ranks)
    : domain_(domain),
      scales_(scales),
      layout_(domain.layout()),
      size_(layout_.conserved()),
      turbulence_(domain),
      blocks_((size_t(size_) * size_ + row_padding) * batch_size),
      remote_(across_ranks ? size_t(size_) * size_ * domain.skin().seam_count() + row_padding : 0) {
    left_ = right_ = shifted_ = Field(layout_.primitives(), batch_size);
    left_closure_ = right_closure_ = shifted_closure_ = Field(layout_.closures(), batch_size);
    left_thermo_ = right_thermo_ = Field(ThermoRow::count, batch_size);
    unknowns_ = sizes_ = base_ = scratch_ = Field(size_, batch_size);
}

void Jacobian::assemble(const double* rates, const double* shares, BlockMatrix& matrix) {
    const Stopwatch watch("Jacobian");
    matrix.clear();
    for_each_batch(0, domain_.cell_count(), [&](int first, int count) {
        add_cells(first, count, rates + first, matrix);
        if (domain_.model().gas->has_sources()) add_gas_sources(first, count, matrix);
        if (layout_.turbulence) add_turbulence(first, count, shares, matrix);
    });
    domain_.for_each_inner_faces([&](const FaceLinks& links) { add_faces(links, matrix); });
    for (const Skin::Batch& batch : domain_.skin().batches()) {
        if (batch.boundary == SkinFace::seam) add_seam(batch, matrix);
        if (batch.boundary >= 0) add_boundary(batch, matrix);
    }
}

void Jacobian::differentiate(int count, const FaceSide& side, ConstRows closure_slopes, const Response& response) {
    const Variables& variables = domain_.variables();
    variables.primitive_to_unknowns(count, side.cell, unknowns_);
    scales_.of_unknowns(count, side.cell, sizes_);
    for (int column = 0; column < size_; ++column) {
        double* unknown = unknowns_[column];
        const double* size = sizes_[column];
        alignas(64) double kept[batch_size];
        assign(kept, count, [&](int at) { return load(unknown + at); });
        assign(unknown, count, [&](int at) { return load(kept + at) + step * load(size + at); });
        variables.unknowns_to_primitive(count, unknowns_, shifted_);
        assign(unknown, count, [&](int at) { return load(kept + at); });

        FaceSide shifted{shifted_, shifted_, {}, side.closure};
        const int scalar = column - (size_ - layout_.turbulence);
        if (scalar >= 0 || (column >= layout_.momentum() && column < layout_.energy())) shifted.thermo = side.thermo;
        if (scalar >= 0 && closure_slopes) {
            copy_rows(side.closure, layout_.closures(), count, shifted_closure_);
            for (int row = 0; row < layout_.shock_sensor(); ++row) {
                const double* slope = closure_slopes[turbulence_.slope_row(scalar, row)];
                assign(shifted_closure_[row], count, [&](int at) {
                    return load(side.closure[row] + at) + step * load(size + at) * load(slope + at);
                });
            }
            shifted.closure = shifted_closure_;
        }
        const ConstRows flow = response(shifted);
        for (int row = 0; row < size_; ++row) {
            const double *after = flow[row], *before = base_[row];
            float* out = &blocks_[size_t(column * size_ + row) * batch_size];
            for (int at = 0; at < count; at += lane_count)
                store(out + at, (load(after + at) - load(before + at)) * (1 / step));
        }
    }
}

// A block's last vector runs into the next block, to which it adds zeros.
void Jacobian::add_blocks(int count, float* const* added, float* const* subtracted) const {
    const int entries = size_ * size_;
    for (int first = 0; first < count; first += row_padding) {
        for (int at = 0; at < entries; at += row_padding) {
            Tile tile;
#pragma GCC unroll 8
            for (int k = 0; k < row_padding; ++k) tile[k] = load_singles(&blocks_[size_t(at + k) * batch_size + first]);
            tile = transposed(tile);
#pragma GCC unroll 8
            for (int k = 0; k < row_padding; ++k) {
                if (first + k >= count) break;
                if (float* block = added[first + k]) store_singles(block + at, load_singles(block + at) + tile[k]);
                if (float* block = subtracted ? subtracted[first + k] : nullptr)
                    store_singles(block + at, load_singles(block + at) - tile[k]);
            }
        }
    }
}

void Jacobian::add_to_diagonals(CellList cells, int count, BlockMatrix& matrix, float* const* subtracted) const {
    float* diagonals[batch_size];
    for (int at = 0; at < count; ++at) diagonals[at] = matrix.diagonal(cells[at]);
    add_blocks(count, diagonals, subtracted);
}

void Jacobian::add_thermo(int count, FaceSide& side, Field& thermo) const {
    thermodynamics(*domain_.model().gas, layout_, count, side.state, thermo);
    side.thermo = thermo;
}

void Jacobian::add_cells(int first, int count, const double* rates, BlockMatrix& matrix) {
    const CellBatch cells = domain_.cells(first, count);
    const double* volume = domain_.volumes() + first;
    const auto stored = [&](const FaceSide& side) {
        domain_.variables().primitive_to_conserved(count, side.cell, scratch_);
        for (int row = 0; row < size_; ++row)
            assign(scratch_[row], count, [&](int at) { return load(scratch_[row] + at) * load(rates + at); });
        if (layout_.axisymmetric) {
            double* radial = scratch_[layout_.momentum() + 1];
            assign(radial, count, [&](int at) {
                const Lanes inverse_radius = load(cells.inverse_radius + at);
                Lanes push = load(side.cell[Layout::pressure] + at);
                if (layout_.viscous) {
                    push -= 2.0 * load(domain_.closure()[Layout::viscosity] + first + at) *
                            load(side.cell[Layout::velocity + 1] + at) * inverse_radius;
                }
                return load(radial + at) - push * inverse_radius * load(volume + at);
            });
        }
        return ConstRows(scratch_);
    };
    const FaceSide side{cells.primitive, cells.primitive};
    copy_rows(stored(side), size_, count, base_);
    differentiate(count, side, {}, stored);
    add_to_diagonals({first}, count, matrix);
}

void Jacobian::add_turbulence(int first, int count, const double* shares, BlockMatrix& matrix) {
    const ConstRows entries = turbulence_.evaluate(first, count, shares);
    const int scalars = layout_.turbulence, offset = size_ - scalars;
    for (int k = 0; k < scalars * scalars; ++k) {
        const int column = offset + k / scalars, row = offset + k % scalars;
        for (int at = 0; at < count; ++at)
            matrix.diagonal(first + at)[column * size_ + row] +=
                static_cast<float>(entries[k][at] * sizes_[column][at]);
    }
}

/// The gas gives derivatives with respect to partial densities and temperature; the chain rule does the rest.
void Jacobian::add_gas_sources(int first, int count, BlockMatrix& matrix) {
    const CellBatch cells = domain_.cells(first, count);
    const ConstRows slopes = domain_.cell_terms().gas_source_jacobian(cells);
    const ConstRows composition = cells.primitive.from(layout_.first_carried());
    const double* densities = domain_.variables().thermo(count, cells.primitive)[ThermoRow::density];
    const int n = layout_.fractions() + layout_.modes;
    for (int at = 0; at < count; ++at) {
        float* block = matrix.diagonal(first + at);
        const double volume = domain_.volumes()[first + at], temperature = cells.primitive[Layout::temperature][at];
        for (int r = 0; r < n; ++r) {
            const auto add = [&](int column, double slope) {
                block[column * size_ + layout_.equation_of(r)] -=
                    static_cast<float>(volume * slope * sizes_[column][at]);
            };
            const auto slope = [&](int c) { return slopes[(n + 1) * r + c][at]; };
            double with_density = 0, through_modes = 0;
            for (int c = 0; c < n; ++c)
                (c < layout_.fractions() ? with_density : through_modes) += slope(c) * composition[c][at];
            for (int s = 0; s < layout_.species; ++s) {
                add(s, ((layout_.fractions() ? slope(s) : 0) + through_modes) /
                           (domain_.variables().gas_constant(s) * temperature));
            }
            for (int c = layout_.fractions(); c < n; ++c) add(layout_.equation_of(c), slope(c) * densities[at]);
            add(layout_.energy(), slope(n) - (with_density + through_modes) * densities[at] / temperature);
        }
    }
}

void Jacobian::add_faces(const FaceLinks& links, BlockMatrix& matrix) {
    Faces faces = links.faces;
    const int count = faces.count;
    faces.left = side_at(domain_, links.left, count, left_, left_closure_);
    faces.right = side_at(domain_, links.right, count, right_, right_closure_);
    add_thermo(count, faces.left, left_thermo_);
    add_thermo(count, faces.right, right_thermo_);
    copy_rows(domain_.flux()(faces, full), size_, count, base_);
    for (const bool left : {true, false}) {
        const CellList own = left ? links.left : links.right, other = left ? links.right : links.left;
        // The blocks are found first, so that they arrive from memory while the fluxes are differenced.
        float *diagonals[batch_size], *couplings[batch_size];
        for (int f = 0; f < count; ++f) {
            diagonals[f] = matrix.diagonal(own[f]);
            couplings[f] = matrix.block(other[f], own[f]);
        }
        int fetched = 0;
        differentiate(count, left ? faces.left : faces.right, turbulence_.slopes_at(own, count),
                      [&](const FaceSide& side) {
                          for (const int end = std::min(fetched + count / size_ + 1, count); fetched < end; ++fetched) {
                              for (int at = 0; at < size_ * size_ + row_padding; at += 16) {
                                  __builtin_prefetch(diagonals[fetched] + at, 1, 2);
                                  __builtin_prefetch(couplings[fetched] + at, 1, 2);
                              }
                          }
                          Faces shifted = faces;
                          (left ? shifted.left : shifted.right) = side;
                          return domain_.flux()(shifted, full);
                      });
        left ? add_blocks(count, diagonals, couplings) : add_blocks(count, couplings, diagonals);
    }
}

void Jacobian::add_seam(const Skin::Batch& batch, BlockMatrix& matrix) {
    Skin& skin = domain_.skin();
    const CellList cells = skin.links(batch).left;
    const Faces faces = seam_faces(domain_, batch, left_, left_closure_);
    copy_rows(domain_.flux()(faces, full), size_, batch.count, base_);
    const auto with = [&](FaceSide Faces::*which) {
        return [&, which](const FaceSide& side) {
            Faces shifted = faces;
            shifted.*which = side;
            return domain_.flux()(shifted, full);
        };
    };
    differentiate(batch.count, faces.left, turbulence_.slopes_at(cells, batch.count), with(&Faces::left));
    float* blocks[batch_size];
    for (int f = 0; f < batch.count; ++f) {
        const int other = skin.local_cell_beyond(batch.first + f);
        blocks[f] = other < 0 ? nullptr : matrix.block(other, cells[f]);
    }
    add_to_diagonals(cells, batch.count, matrix, blocks);
    if (remote_.empty()) return;
    differentiate(batch.count, faces.right, {}, with(&Faces::right));
    for (int f = 0; f < batch.count; ++f) {
        float* block = &remote_[size_t(batch.first + f) * size_ * size_];
        std::fill_n(block, size_ * size_, 0.0F);
        blocks[f] = blocks[f] ? nullptr : block;
    }
    add_blocks(batch.count, blocks, nullptr);
}

void Jacobian::add_boundary(const Skin::Batch& batch, BlockMatrix& matrix) {
    Skin& skin = domain_.skin();
    const CellList cells = skin.links(batch).left;
    const auto flow = [&](const FaceSide& side) { return skin.first_order_flow(batch, side, domain_.flux()); };
    const FaceSide inner = side_at(domain_, cells, batch.count, left_, left_closure_);
    copy_rows(flow(inner), size_, batch.count, base_);
    differentiate(batch.count, inner, {}, flow);
    add_to_diagonals(cells, batch.count, matrix);
}

void Jacobian::subtract_remote(ConstRows beyond, Rows values) const {
    const Skin& skin = domain_.skin();
    for (int face = 0; face < skin.seam_count(); ++face) {
        if (skin.local_cell_beyond(face) >= 0) continue;
        const float* block = remote(face);
        const int cell = domain_.part().skin[face].cell;
        for (int column = 0; column < size_; ++column) {
            for (int row = 0; row < size_; ++row) values[row][cell] -= *block++ * beyond[column][face];
        }
    }
}

}  // namespace gusset
