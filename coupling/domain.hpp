#pragma once

#include "coupling/conduction.hpp"
#include "coupling/skin.hpp"
#include "physics/cell_terms.hpp"
#include "physics/variables.hpp"

namespace gusset {

/// The flow on one rank's part of the grid, and its residual. Methods that evaluate anything are collective.
class Domain {
public:
    /// `model` and `boundaries` must outlive it. One that is made to check a case cannot evaluate anything.
    Domain(Part part, Geometry geometry, const FlowModel& model, std::vector<NamedBoundary>& boundaries,
           Purpose purpose = Purpose::solve);
    /// A coarser level, with the mean of the finer one's state. It has a residual, but no grid and no loads.
    Domain(const Domain& fine, const Agglomeration& agglomeration);

    /// What `agglomerate` needs.
    CellGraph graph() const;
    bool has_wall_lines() const { return wall_lines_ != nullptr; }

    int cell_count() const { return static_cast<int>(part_.global_cells.size()); }
    const Part& part() const { return part_; }
    Geometry geometry() const { return geometry_; }
    const FlowModel& model() const { return model_; }
    const Layout& layout() const { return model_.layout; }
    const Communicator& ranks() const { return ranks_; }
    /// [m3], padded like a row.
    const double* volumes() const { return volume_[0]; }

    /// The state. Set the cells' entries, directly or through set_conserved; the ghosts' follow from them.
    Field& primitive() { return primitive_; }
    const Field& primitive() const { return primitive_; }
    void set_conserved(ConstRows conserved);
    void get_conserved(Rows conserved);
    /// Reactions in the cells whose centre is in `region` go at least as fast as at `temperature` [K].
    void add_ignition(const std::function<bool(const Vec3&)>& region, double temperature);
    /// Spreads a power [W] evenly over the cells whose centre is in `region`. Returns false if there are none.
    bool add_heat(const Volume& region, double power);
    /// The same for a force [N].
    bool add_force(const Volume& region, const Vec3& force);
    /// What such forces do on the present flow [W].
    double work() const;
    /// By such a power or work, or by solids.
    bool is_heated() const { return heating_.rows() > 0 || forcing_.rows() > 0 || conduction_; }
    void clear_ignition() { ignition_ = {}; }
    /// Writes each cell's [W/m3] into a padded row, for a gas that has sources.
    void heat_release(double* values);

    /// From now on its walls and these solids find their temperatures together, in each residual.
    void couple(std::shared_ptr<Conduction> solids) { conduction_ = std::move(solids); }

    /// Each cell's net outflow of the conserved quantities, less what it produces, per second.
    void residual(Rows residual) { assemble(residual, false); }
    /// Keeps a mixture's molecular transport at the present state, for `add_nearby_residual`.
    void hold_transport();
    /// Adds the same residual near that state, for the products of a Krylov method. It leaves out reactions that have
    /// Gas::source_slopes.
    void add_nearby_residual(Rows residual) { assemble(residual, true); }

    // The rest refer to the state of the last residual.

    std::vector<BoundaryLoads> loads(bool with_faces);
    /// Each cell's eddy viscosity [Pa s], and in a large-eddy simulation then its UnresolvedRows.
    Field turbulence();

    // For implicit operators.

    /// With `nearby`, as `add_nearby_residual` sees them.
    CellBatch cells(int first, int count, bool nearby = false) const;
    ConstRows closure() const { return closure_; }
    /// The faces inside the blocks and the zone, always in the same order.
    void for_each_inner_faces(const std::function<void(const FaceLinks&)>& visit) const;
    Skin& skin() { return skin_; }
    FaceFlux& flux() { return flux_; }
    Reconstruction& reconstruction() { return reconstruct_; }
    CellTerms& cell_terms() { return cell_terms_; }
    Variables& variables() { return variables_; }

private:
    void make_room();
    void measure_cells();
    void measure_wall_distance(const std::vector<NamedBoundary>& boundaries);
    /// Adds `totals` to the rows of `densities`, evenly over the region.
    bool spread(const Volume& region, std::initializer_list<double> totals, Field& densities);
    void add_forces(int first, int count);
    CellFields fields(Rows residual);
    /// Returns false if there are none, in which case the blocks' entries are left as they were.
    bool start_with_sources(Rows residual, bool nearby);
    void assemble(Rows residual, bool nearby);

    Part part_;
    Geometry geometry_;
    const FlowModel& model_;
    Communicator ranks_;
    Engines engines_;
    Skin skin_;
    Reconstruction reconstruct_{model_.scheme, *model_.gas, model_.layout};
    FaceFlux flux_{model_.scheme, *model_.gas, model_.layout};
    CellTerms cell_terms_{model_};
    Variables variables_{model_};
    size_t boundaries_position_ = 0;  ///< Of their faces in the reconstruction.
    int first_gradient_;              ///< The first cell that has gradients: inviscid blocks need none.
    Field primitive_{layout().primitives(), cell_count() + skin_.size(), 1.0};
    Field gradient_, closure_, sources_{layout().conserved(), batch_size};
    Field volume_, wall_distance_, filter_width_, inverse_radius_, ignition_;  ///< One row each, or none if unused.
    Field intermittency_, heating_;                                            ///< Likewise; the latter in [W/m3].
    Field longest_edge_;                                                       ///< Likewise.
    Field forcing_;                                                            ///< A row for each axis, or none [N/m3].
    std::shared_ptr<Conduction> conduction_;                                   ///< Null unless there are solids.
    Field held_transport_;                                                     ///< No rows until it is held.
    std::vector<Vec3> coarse_centres_;                                         ///< Of a level that has no grid.
    std::shared_ptr<class WallLines> wall_lines_;  ///< Null unless the turbulence model needs them.
};

}  // namespace gusset
