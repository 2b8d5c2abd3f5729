#pragma once

#include "coupling/engines.hpp"
#include "coupling/loads.hpp"
#include "coupling/seam_exchange.hpp"
#include "coupling/wide_cells.hpp"
#include "physics/boundaries/mirror.hpp"

namespace gusset {

/// An entry of a case's `boundaries`.
struct NamedBoundary {
    std::string name, type;
    std::unique_ptr<Boundary> condition;  ///< Null for a periodic one, whose faces are seams.
};

/// What a case is set up for. To check one takes its boundaries, cells and first state, but nothing that a residual
/// needs.
enum class Purpose { solve, check };

/// The faces round a rank's blocks and zone: what joins the engines to each other, to other ranks and to the outside.
///
/// Skin face f has a ghost at entry `cells + f` of the primitive field. Each side of a seam reconstructs its own state
/// and sends it across with its cell's gradients and closure. Both then hold the same two states and call the same
/// routine, so what leaves one cell enters the other, to round-off.
class Skin {
public:
    /// Consecutive skin faces of one kind, whose cells are all structured or all not.
    struct Batch {
        int first, count;
        int boundary;  ///< As in SkinFace.
        bool in_zone;
        bool ghost_behind = false;  ///< Whether any of the cells has a ghost beyond its opposite face too.
        bool wide = false;          ///< Whether the fifth-order scheme's stencil crosses the faces.
    };

    /// Sorts the part's skin, and to solve, builds its engines. Collective.
    Skin(Part& part, Geometry geometry, const FlowModel& model, std::vector<NamedBoundary>& boundaries,
         Engines& engines, Purpose purpose);
    /// For a coarser level, whose part has the same skin round the cells of `graph`. Collective.
    Skin(const Skin& fine, Part& part, const CellGraph& graph, Engines& engines);

    int size() const { return static_cast<int>(part_.skin.size()); }
    const std::vector<Batch>& batches() const { return batches_; }
    /// The right "cells" are the ghosts.
    FaceLinks links(const Batch& batch) const;
    Boundary& condition(int boundary);
    int seam_count() const { return seam_count_; }
    /// The cell on this rank beyond a seam face, or -1 if the other side is not simply that.
    int local_cell_beyond(int face) const;

    /// Tells the boundaries the time [s] of the residuals that follow.
    void set_time(double time);
    /// As Boundary::set_vacuum.
    void set_vacuum(bool on);
    bool vacuum() const { return vacuum_; }
    /// The largest share of its area over which an outflow that has no pressure is subsonic. Collective.
    double subsonic_outflow(ConstRows primitive);
    /// What lies behind each face, in the order of BackingRow. It is made at the first call, with nothing there.
    const std::shared_ptr<Field>& backing();
    bool has_matched_walls() const;
    /// Writes the heat [W] that each face with a backing conducts into it.
    void conducted_heat(const CellFields& fields, double* heat);
    void fill_ghosts(Rows primitive);
    /// For the fifth-order scheme, once the cells have their closure. Collective.
    void fill_wide_cells(CellFields& fields);
    /// Has the engines write the gradients that a scheme of this order needs.
    void write_gradients(const CellFields& fields, int order);
    void add_boundary_fluxes(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux);
    /// The engines' inner faces and the boundaries go between these two, while the messages travel.
    void send_seam_states(const CellFields& fields, Reconstruction& reconstruct);
    void add_seam_fluxes(const CellFields& fields, FaceFlux& flux);

    /// For Jacobians: the flow out through boundary faces if their cells held `inner`, at first order.
    ConstRows first_order_flow(const Batch& batch, const FaceSide& inner, FaceFlux& flux);
    /// The closure rows beyond the seam faces, as last received.
    ConstRows closure_beyond() const { return incoming_.at(0).from(first_closure_row()); }
    /// Writes what a field in the conserved rows holds beyond each seam face. Collective.
    void exchange(ConstRows values, Rows beyond);
    /// The same for `values` that have an entry for each seam face.
    void exchange_faces(ConstRows values, Rows beyond);

    /// What goes through each boundary, for the fields of the last residual. Periodic ones are left
    /// empty unless it is `with_faces`. Collective.
    std::vector<BoundaryLoads> loads(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux,
                                     bool with_faces);
    Polygon polygon(int face) const;

private:
    // Rows of metrics_, in units of the dimension. The first three go together as ZoneEngine's placement.
    int offset_row() const { return 0; }
    int shift_row() const { return layout_.dimension; }
    int reach_row() const { return 2 * layout_.dimension; }
    int stretch_row() const { return reach_row() + 1; }
    int area_row() const { return reach_row() + 2; }
    int normal_row() const { return reach_row() + 3; }
    int centre_row() const { return normal_row() + layout_.dimension; }
    // Rows of a seam's message: the state, then the gradients, then the closure.
    int gradient_rows() const { return layout_.viscous ? layout_.dimension * layout_.primitives() : 0; }
    int first_closure_row() const { return layout_.primitives() + gradient_rows(); }

    std::vector<int> sort_faces();
    std::vector<Vec3> locate_centres();
    void build_engines(const std::vector<int>& positions, const std::vector<Vec3>& centres, GradientMethod method);
    void measure(const std::vector<Vec3>& centres);
    void attach_boundaries();
    void spread_skew(const FaceTable<int>& neighbours);
    void find_inward_cells();
    void widen_stencils();
    void make_room();

    /// These call Boundary::follow and Boundary::regulate. Collective.
    void meter_inflows(ConstRows primitive);
    void regulate_boundaries(ConstRows primitive);
    BoundaryFaces boundary_faces(const Batch& batch) const;
    /// Null unless the batch is wide.
    const WideStencil* wide_stencil(const Batch& batch);
    void load_inner_side(const Batch& batch, const CellFields& fields, Reconstruction& reconstruct, Faces& faces);
    void boundary_flows(const Batch& batch, BoundaryFaces faces, FaceFlux& flux, Rows inviscid, Rows viscous);
    ConstRows seam_flows(const Batch& batch, const CellFields& fields, FaceFlux& flux);
    void add_periodic_loads(const Batch& batch, const CellFields& fields, FaceFlux& flux,
                            std::vector<BoundaryLoads>& all);
    void add_face_loads(const Batch& batch, const BoundaryFaces& faces, BoundaryLoads& loads);

    Part& part_;
    Geometry geometry_;
    const FlowModel& model_;
    Layout layout_;
    std::vector<NamedBoundary>& boundaries_;
    Engines& engines_;
    Communicator ranks_;
    std::vector<int64_t> first_cells_;
    std::unique_ptr<Boundary> collapsed_ = std::make_unique<Mirror>(model_);
    bool vacuum_ = false;
    int seam_count_ = 0;
    std::vector<Batch> batches_;
    std::vector<int> cells_;
    std::vector<int> behind_;      ///< The entry beyond the cell's opposite face, or the cell itself.
    std::vector<int> inward_;      ///< The same, but never a boundary's ghost.
    std::vector<int> in_line_;     ///< For a zone's faces, their entry_behind.
    std::vector<int> first_face_;  ///< Of each boundary.
    Field metrics_, outgoing_, incoming_;
    /// The primitives of the seams' cells and of those behind them. Such cells lie far apart, so they are fetched once.
    Field seam_cells_, seam_behind_;
    GradientBlend blend_;
    Field raw_gradient_;  ///< Before blending: the zone's cells, then the seams' ghosts. No rows if no rank blends.
    std::vector<int> raw_entries_;  ///< Of each seam face's cell there.
    std::optional<WideCells> wide_;
    SeamExchange exchange_;
    SeamExchange::Turning turning_;
    Field cell_, far_, gradient_, closure_, outer_, seen_, ghost_, flow_, viscous_flow_;
    std::shared_ptr<Field> backing_;  ///< A coarser level has the same.
};

}  // namespace gusset
