#pragma once

#include "mesh/element.hpp"

#include <span>
#include <string>
#include <vector>

namespace gusset::report {

/// A point in a picture [pixels from its top left corner].
struct Spot {
    float x, y;
};

/// A rectangle in a plane normal to an axis, and the picture that shows it.
struct Window {
    enum class Kind : uint8_t { side, close_up, section };

    Kind kind = Kind::side;
    bool symmetry = false;  ///< Whether it lies on a symmetry boundary.
    int normal = 2;
    double position = 0;                              ///< Along the normal [m].
    double left = 0, right = 1, bottom = 0, top = 1;  ///< [m]
    int width = 0, height = 0;                        ///< [pixels]

    /// The axes that run to the right and upward.
    int across() const { return normal == 0 ? 2 : 0; }
    int up() const { return normal == 1 ? 2 : 1; }
    Spot spot(const Vec3& point) const {
        return {static_cast<float>((point[across()] - left) / (right - left) * width),
                static_cast<float>((top - point[up()]) / (top - bottom) * height)};
    }
    /// How many times the vertical scale exceeds the horizontal.
    double stretch() const { return height / (top - bottom) * (right - left) / width; }
};

/// What a window's plane cuts from one cell.
struct Tile {
    int64_t cell = 0;  ///< In the whole grid.
    int block = -1;    ///< Or -1 in a zone.
    CellType type = CellType::hex;
    uint8_t size = 0;
    std::array<Spot, 6> corner{};

    std::span<const Spot> corners() const { return {corner.data(), size}; }
};

/// The cells seen in a window. Only those that cover a pixel's centre are kept, so its size has a bound that does not
/// depend on the grid.
struct View {
    Window window;
    std::vector<Tile> tiles;
    std::vector<std::string> names;
    std::vector<std::vector<float>> fields;  ///< For each name, a value for each tile.

    /// Null if it is not there.
    const std::vector<float>* field(std::string_view name) const;

    template <class Archive>
    void members(Archive& archive) {
        archive(window, tiles, names, fields);
    }
};

void save_views(const std::string& path, const std::vector<View>& views);
/// Throws InputError if the file is absent, damaged or from a later release.
std::vector<View> load_views(const std::string& path);

}  // namespace gusset::report
