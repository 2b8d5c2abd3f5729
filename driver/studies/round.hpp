#pragma once

#include "driver/studies/uncertainty.hpp"
#include "gridtools/refine/cell_mesh.hpp"
#include "output/results/fingerprint.hpp"

#include <optional>

namespace gusset {

/// A round of adaptation as it begins: all that a restart needs besides the round's own checkpoints. The root's.
struct Round {
    struct Earlier {
        Answer answer;
        double iterations, seconds;
    };

    /// Reads what `save` wrote into a run's folder, if it did. Throws InputError if it is damaged or from a later
    /// release.
    static std::optional<Round> load(const std::string& folder);
    void save(const std::string& folder) const;

    Fingerprint own_grid, gas;  ///< Of the case.
    std::vector<Earlier> earlier;
    CellMesh mesh;
    /// The primitives that it starts from, by name and in the mesh's order; none in the first round.
    std::map<std::string, std::vector<double>> start;
    double cfl = 0;
    bool blew_down = false;
};

}  // namespace gusset
