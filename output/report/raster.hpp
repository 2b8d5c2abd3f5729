#pragma once

#include "output/report/view.hpp"

namespace gusset::report {

/// Where a row of pixel centres crosses the edge of a tile: `share` of the way from corner `from` to corner `to`.
struct PixelCrossing {
    float x, share;
    int from, to;
};

/// Calls `span(row, first column, end column, left crossing, right crossing)` for each run of pixel centres in a
/// convex tile. Tiles that share an edge leave no gap and do not overlap.
template <class Span>
void scan(const Window& window, const Tile& tile, Span&& span) {
    const auto first_centre = [](float edge, int limit) {
        return static_cast<int>(std::clamp(std::ceil(edge - 0.5F), 0.0F, static_cast<float>(limit)));
    };
    constexpr float far = std::numeric_limits<float>::max();
    float top = far, bottom = -far;
    for (const Spot& corner : tile.corners()) top = std::min(top, corner.y), bottom = std::max(bottom, corner.y);
    const int end_row = first_centre(bottom, window.height);
    for (int row = first_centre(top, window.height); row < end_row; ++row) {
        const float y = static_cast<float>(row) + 0.5F;
        PixelCrossing left{far}, right{-far};
        for (int edge = 0; edge < tile.size; ++edge) {
            int from = edge, to = edge + 1 == tile.size ? 0 : edge + 1;
            if (tile.corner[from].y > tile.corner[to].y) std::swap(from, to);
            const Spot &a = tile.corner[from], &b = tile.corner[to];
            if (y < a.y || y >= b.y) continue;
            const float share = (y - a.y) / (b.y - a.y);
            const PixelCrossing crossing{a.x + share * (b.x - a.x), share, from, to};
            if (crossing.x < left.x) left = crossing;
            if (crossing.x > right.x) right = crossing;
        }
        const int first = first_centre(left.x, window.width), end = first_centre(right.x, window.width);
        if (first < end) span(row, first, end, left, right);
    }
}

/// Turns a view's tiles into pixels, row by row from the top.
class Raster {
public:
    explicit Raster(const View& view);

    /// The tile under each pixel; -1 outside the grid.
    const std::vector<int>& tile_of_pixel() const { return tile_of_pixel_; }
    /// A field of the tiles, averaged to their corners and interpolated between those; NaN outside the grid.
    std::vector<float> shade(const std::vector<float>& values) const;
    /// The size of a field's gradient in the plane, for each tile [per m].
    std::vector<float> steepness(const std::vector<float>& values) const;

private:
    const View& view_;
    std::vector<int> tile_of_pixel_;
    std::vector<std::array<int, 6>> nodes_of_tile_;
    std::vector<int> tiles_at_node_;
};

/// A `data:` address of a PNG picture. Each pixel is a place in `palette` (0xRRGGBB); place 0 is transparent.
std::string png_address(int width, const std::vector<uint8_t>& pixels, const std::vector<uint32_t>& palette);

}  // namespace gusset::report
