#pragma once

#include "mesh/zone.hpp"

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace gusset {

/// (i, j, k), counted from 0.
using Index3 = std::array<int, 3>;

/// A block's sides are numbered 2 * axis + (1 on the high side).
constexpr std::array<const char*, 6> side_names = {"imin", "imax", "jmin", "jmax", "kmin", "kmax"};

/// A named rectangle of faces on one side of a block.
struct Region {
    std::string name;
    int side = 0;
    Index3 low{}, high{};  ///< The cells behind the faces: low <= (i, j, k) < high.
};

/// A change to all the points of a grid, after they are read.
struct PointMap {
    Index3 from{0, 1, 2};  ///< The axis that each coordinate is taken from; -1 gives 0.
    double scale = 1;
    double rounding = 0;  ///< [m] A smaller y becomes 0.

    Vec3 operator()(const Vec3& point) const;
};

class PointCache;

/// The points of a block that stay in their CGNS file until they are asked for. Joining and patching ask only for those
/// near its sides, and each rank for those of its own pieces.
struct StoredPoints {
    std::string file, zone;               ///< Empty if the points are in memory.
    std::vector<std::vector<int>> lines;  ///< Along each axis, the index in the file of each node.
    std::vector<PointMap> maps;
    std::map<int64_t, Vec3> moved;  ///< By their place in the block.
    mutable std::shared_ptr<PointCache> cache;

    template <class Archive>
    void members(Archive& archive) {
        archive(file, zone, lines, maps, moved);
    }
};

struct Block;
const Vec3& stored_point(const Block& block, const Index3& at);

/// A structured block, in the index directions of its file: it may be left-handed.
struct Block {
    std::string name;
    Index3 nodes{};            ///< Node counts; nodes[2] is 1 in 2-D.
    std::vector<Vec3> points;  ///< [m], i fastest; z is 0 in 2-D.
    /// The first region that covers a face names it. A face in none is called "NAME.imin" and so on, after the block.
    std::vector<Region> regions;
    StoredPoints stored;
    int origin = -1;  ///< Free for the caller to number blocks by. A block's parts keep it when it is trimmed,
    Index3 offset{};  ///< and gain the index of their first cell.

    bool is_stored() const { return !stored.file.empty(); }
    int dimension() const { return nodes[2] == 1 ? 2 : 3; }
    Index3 cells() const { return {nodes[0] - 1, nodes[1] - 1, std::max(nodes[2] - 1, 1)}; }
    int64_t cell_count() const { return int64_t{cells()[0]} * cells()[1] * cells()[2]; }
    /// Cells are numbered with i fastest.
    int64_t cell_number(const Index3& at) const { return (int64_t{at[2]} * cells()[1] + at[1]) * cells()[0] + at[0]; }
    Index3 cell_index(int64_t number) const;
    int64_t node_number(const Index3& at) const { return (int64_t{at[2]} * nodes[1] + at[1]) * nodes[0] + at[0]; }
    const Vec3& point(const Index3& at) const {
        return is_stored() ? stored_point(*this, at) : points[node_number(at)];
    }
    /// For moving a point: a stored block keeps each that is asked for in this way.
    Vec3& point(const Index3& at);

    /// A cell with its corners in index order, so that face n is on side n. Inside out in a left-handed block.
    Element cell(const Index3& at) const;
    /// By the vote of a fixed sample of cells.
    bool left_handed() const;

    /// Points alone are sent between ranks; names stay with the root.
    template <class Archive>
    void members(Archive& archive) {
        archive(nodes, points, stored, origin, offset);
    }
};

/// The unnamed block of the nodes at these indices, which rise along each axis. It is stored if `block` is.
Block sampled(const Block& block, const std::array<std::vector<int>, 3>& lines);
/// The same for the cells low <= (i, j, k) < high.
Block window_of(const Block& block, const Index3& low, const Index3& high);
/// Reads the points of a stored block into memory.
void load_points(Block& block);

/// What a grid file says besides its cells and their faces' names. Interfaces are found from the points and conditions
/// come from the case, so the user must be told where either departs from this.
struct Declarations {
    std::set<std::string> walls, openings;  ///< Names of faces that the file types as solid, and as inflow or outflow.
    std::set<std::string> untyped;          ///< Names of faces that it calls boundaries, of no stated type.
    std::string periodicity;                ///< Where it declares sides periodic; empty if it does not.
    bool axisymmetric = false;
    bool wedge = false;  ///< It was a thin wedge about an axis, so a case is axisymmetric unless it says otherwise.
    std::string plane;   ///< How a 2-D grid in another plane was laid in x-y; empty if it lay there.
    std::vector<std::string> ignored;  ///< A sentence for each thing that is not read.
};

/// Blocks and zones, which touch wherever their points coincide. Cells are numbered through the blocks and then
/// through the zones; solutions and checkpoints are stored in that order.
struct Grid {
    std::string source;  ///< The file that it came from, for messages.
    int dimension = 3;
    std::vector<Block> blocks;
    std::vector<Zone> zones;
    Declarations declared;  ///< As read; patching keeps only `wedge`.

    /// The first cell number of each block, then of each zone, then the total.
    std::vector<int64_t> first_cells() const;
    int64_t cell_count() const { return first_cells().back(); }
    /// Where zones hold only their rinds, those two count what is held, and these the whole.
    std::vector<int64_t> whole_first_cells() const;
    int64_t whole_number(int64_t cell) const;
    /// `block "cowl", cell (41, 1, 7)` or `zone "patch1", cell 12`, counted from 1, for a number in the whole.
    std::string describe_cell(int64_t number) const;

    template <class Archive>
    void members(Archive& archive) {
        archive(dimension, blocks, zones);
    }
};

using CellVisitor = std::function<void(int64_t number, const Element& cell)>;
/// Visits every cell in order, right side out, but for those of stored blocks.
void for_each_cell(const Grid& grid, const CellVisitor& visit);
/// The same for one block in memory, whose cells are numbered from `first`.
void for_each_cell(const Block& block, bool left_handed, int64_t first, const CellVisitor& visit);

void move_points(Grid& grid, const PointMap& map);

/// Calls `visit({i, j, k})` for low <= (i, j, k) < high, i fastest.
template <class Visit>
void for_each_index(const Index3& low, const Index3& high, Visit&& visit) {
    for (int k = low[2]; k < high[2]; ++k) {
        for (int j = low[1]; j < high[1]; ++j) {
            for (int i = low[0]; i < high[0]; ++i) visit(Index3{i, j, k});
        }
    }
}

}  // namespace gusset
