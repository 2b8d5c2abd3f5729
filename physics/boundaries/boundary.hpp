#pragma once

#include "physics/boundaries/point_table.hpp"
#include "physics/face_flux.hpp"
#include "physics/flow_model.hpp"

#include <array>
#include <map>
#include <span>

namespace gusset {

/// The solid behind a wall's face: the conductance [W/(m2 K)] to its first cells, which is 0 if there is none, and
/// their temperature [K].
struct BackingRow {
    static constexpr int conductance = 0, temperature = 1, count = 2;
};

/// A batch of one boundary's faces. The cells inside are on the left, so normals point outward.
struct BoundaryFaces : Faces {
    int first = 0;                    ///< Among the faces that were given to Boundary::attach.
    ConstRows behind;                 ///< Primitives one cell further in; the cell's own where there is no such cell.
    const double* stretch = nullptr;  ///< Distance from the cell to its ghost over that from the cell behind.
    ConstRows backing;                ///< In the order of BackingRow; null unless the case has solids.

    Vec3 normal_at(int face, int dimension) const { return vector_at(normal, face, dimension); }
    /// From the cell's centre to the face's plane [m].
    double distance(int face, int dimension) const {
        return 0.5 * dot(normal_at(face, dimension), vector_at(offset, face, dimension));
    }
    /// Outward [m3/s], at the velocity in these rows of primitives.
    double volume_flow(ConstRows primitive, int face, int dimension) const {
        return area[face] *
               dot(vector_at(primitive.from(Layout::velocity), face, dimension), normal_at(face, dimension));
    }
    static Vec3 vector_at(ConstRows rows, int entry, int dimension) {
        return {rows[0][entry], rows[1][entry], dimension == 3 ? rows[2][entry] : 0.0};
    }
};

/// Where a boundary is.
struct BoundarySite {
    std::vector<Vec3> centres, normals;  ///< Of this rank's faces [m]; outward.
    double area = 0;                     ///< Of all ranks' [m2].
    Box extent;                          ///< Round all ranks' centres.
};

/// A boundary condition: what lies beyond a face. Fluxes through it come from FaceFlux, as everywhere.
class Boundary {
public:
    /// How the outer state meets the inner one.
    enum class Contact {
        upwind,   ///< The flux scheme decides between the two.
        imposed,  ///< The outer state is the state on the face.
        mirror,   ///< The outer state is the inner one's image, so nothing crosses.
    };

    /// How an inflow's outer state acts on each face of a batch.
    struct Delivery {
        std::array<double, batch_size>
            inner_share;  ///< How much of the inner state the flux scheme sees. At 0 the outer one is imposed.
        std::array<double, batch_size> relief;  ///< Taken off the pressure on the face [Pa]: see jet.hpp.
    };

    explicit Boundary(const FlowModel& model) : model_(model), layout_(model.layout) {}
    virtual ~Boundary() = default;

    /// Throws InputError if the condition cannot hold on these faces.
    virtual void attach(const BoundarySite& /*site*/) {}
    /// The time [s] of the states that follow, in an unsteady run.
    virtual void set_time(double /*time*/) {}

    virtual Contact contact() const { return Contact::upwind; }
    /// After outer_state, for an upwind contact; null if that is plain.
    virtual const Delivery* delivery() const { return nullptr; }
    /// Whether the ghost's centre is the cell's mirror image in the face, not its reflection through the face's centre.
    virtual bool ghost_is_image() const { return false; }
    /// Whether no species crosses it, even by diffusion.
    virtual bool is_closed() const { return contact() == Contact::mirror; }
    virtual bool is_no_slip() const { return false; }
    virtual bool is_matched() const { return false; }

    /// The state beyond the faces for the inviscid flux, from the state `inner` just inside them.
    virtual void outer_state(const BoundaryFaces& faces, ConstRows inner, Rows outer) = 0;
    /// The values that slopes and gradients see beyond the faces, from `faces.left.cell`. By default they put the
    /// outer state on the face.
    virtual void ghost(const BoundaryFaces& faces, Rows ghost);
    /// Adds the viscous flux. `faces.right.cell` is the ghost.
    virtual void add_viscous(const BoundaryFaces& faces, FaceFlux& flux, Rows flow);
    /// Finds the surface's temperature as add_viscous would. It needs the cells, and if it is matched their gradients.
    virtual void balance_heat(const BoundaryFaces& /*faces*/) {}
    /// After either, the temperature [K] of each face; null if it is that of the state just inside.
    virtual const double* surface_temperature() const { return nullptr; }

    /// The uniform stream that it is meant to bring in, if any, and what it holds at these faces in rows of primitives.
    virtual const FlowState* stream() const { return nullptr; }
    virtual ConstRows stated(const BoundaryFaces& /*faces*/) const { return {}; }
    /// After attach: whether its faces on this rank show that stream to surround the flow, and not to come from a port.
    virtual bool bounds_free_stream() const { return false; }
    /// Some boundary has shown that of its stream.
    virtual void take_as_free_stream() {}
    /// Whether it is an outflow that has no pressure. Such a one can open onto a vacuum, as in a blowdown tunnel.
    virtual bool extrapolates() const { return false; }
    virtual void set_vacuum(bool /*on*/) {}

    /// Whether it holds a total over all its faces. It then gets `regulate` before each residual, on every rank, with
    /// that rank's batches and their cells.
    virtual bool is_regulated() const { return false; }
    virtual void regulate(std::span<const BoundaryFaces> /*batches*/) {}
    /// What it has found, for the summary. The same on every rank.
    virtual std::vector<std::pair<std::string, double>> figures() const { return {}; }

    /// The entries of `boundaries`, by number, whose inflow sets this one's.
    std::vector<int> followed;
    /// Before each residual: what their outer states bring in together of each species [kg/s].
    virtual void follow(std::span<const double> /*inflows*/) {}

    /// Doubts about its entry, for the user.
    std::vector<std::string> warnings;

protected:
    const FlowModel& model_;
    Layout layout_;
};

/// What a boundary's entry may refer to.
struct BoundaryContext {
    const FlowModel& model;
    const std::map<std::string, FlowState>& states;
    const FlowState& initial;
    Config boundaries;
    bool in_time = false;
    double port_angle = 90;  ///< [degrees], if the entry's faces are a port that the case's own grid has drilled so.

    /// The state that `name` names; the initial one if it is absent.
    const FlowState& state(const Config& name) const;
    /// Refuses a profile with several times in a steady run.
    void check_times(const Config& entry, const PointTable& profile) const;
};

struct BoundaryType {
    std::string name;
    std::vector<std::string> keys;  ///< Besides type, faces and where.
    std::unique_ptr<Boundary> (*make)(const Config& entry, const BoundaryContext& context);
};

/// Every type. A new one is a file in this folder and a line in boundary.cpp.
const std::vector<BoundaryType>& boundary_types();

template <class Condition>
std::unique_ptr<Boundary> make_boundary(const Config& entry, const BoundaryContext& context) {
    return std::make_unique<Condition>(entry, context);
}

}  // namespace gusset
