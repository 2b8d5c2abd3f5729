#pragma once

#include "core/cell_list.hpp"
#include "physics/fifth_order/stencil.hpp"

namespace gusset {

/// The rows of a field of thermodynamic properties, as in Gas::Thermo.
struct ThermoRow {
    static constexpr int density = 0, enthalpy = 1, sound_speed = 2, gamma = 3, count = 4;
};

/// The rows of a field of molecular transport properties, as in Gas::Transport.
struct TransportRow {
    static constexpr int viscosity = 0, conductivity = 1, heat_capacity = 2, first_diffusivity = 3;

    static int count(const Layout& layout) { return first_diffusivity + layout.carried(); }
};

/// What one side brings to a batch of faces, in the rows of Layout.
struct FaceSide {
    ConstRows state;     ///< Primitives reconstructed at the face.
    ConstRows cell;      ///< Primitives at the cell's centre.
    ConstRows gradient;  ///< The cell's. If null, viscous fluxes use the difference between the cells alone.
    ConstRows closure;   ///< The cell's.
    ConstRows thermo;    ///< Of `state`, in the order of ThermoRow. Null unless the caller has it already.
};

/// At most batch_size faces, as views: an engine points them at its own arrays where it can.
struct Faces {
    int count = 0;
    ConstRows normal;              ///< Of unit length, from left to right.
    const double* area = nullptr;  ///< [m2]
    ConstRows offset;              ///< From the left cell's centre to the right one's [m]; viscous flow only.
    FaceSide left, right;
    const WideStencil* wide = nullptr;  ///< For the fifth-order scheme, which then needs no `state`.
};

/// The geometry of a batch of faces and the cells that they join, for work other than the residual.
struct FaceLinks {
    Faces faces;  ///< Its sides are empty.
    CellList left, right;
};

/// A rank's cell fields. Entries past its own cells are ghosts, one beyond each face of its skin.
struct CellFields {
    ConstRows primitive;  ///< With ghosts.
    Rows gradient;
    ConstRows closure;
    Rows residual;             ///< Net outflow of each conserved quantity, less what the cell produces.
    ConstRows wide;            ///< In WideRows, with layers of ghosts; null unless the scheme is of fifth order.
    std::ptrdiff_t layer = 0;  ///< From a ghost there to the one beyond it.
};

}  // namespace gusset
