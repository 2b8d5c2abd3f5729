#include "output/report/raster.hpp"

#include "output/files/files.hpp"

#include <zlib.h>

#include <stdexcept>
#include <unordered_map>

namespace gusset::report {
namespace {

/// The same for corners within 1/64 of a pixel of each other, nearly always.
uint64_t corner_key(const Spot& corner) {
    const auto step = [](float place) { return static_cast<uint32_t>(std::llrint(64.0 * place)); };
    return uint64_t{step(corner.x)} << 32 | step(corner.y);
}

std::string big_endian(uint32_t value, int bytes = 4) {
    std::string text;
    while (bytes-- > 0) text += static_cast<char>(value >> (8 * bytes));
    return text;
}

std::string png_chunk(const char* type, const std::string& data) {
    const std::string body = type + data;
    return big_endian(data.size()) + body + big_endian(checksum(body));
}

std::string deflated(const std::string& bytes) {
    uLongf size = compressBound(bytes.size());
    std::string result(size, '\0');
    constexpr int quick_level = 3;
    if (compress2(reinterpret_cast<Bytef*>(result.data()), &size, reinterpret_cast<const Bytef*>(bytes.data()),
                  bytes.size(), quick_level) != Z_OK) {
        throw std::runtime_error("zlib could not compress a picture");
    }
    result.resize(size);
    return result;
}

std::string base64(const std::string& bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (size_t at = 0; at < bytes.size(); at += 3) {
        const size_t count = std::min<size_t>(3, bytes.size() - at);
        uint32_t group = 0;
        for (size_t n = 0; n < count; ++n) group |= uint32_t{static_cast<uint8_t>(bytes[at + n])} << (16 - 8 * n);
        for (size_t n = 0; n < 4; ++n) text += n <= count ? digits[group >> (18 - 6 * n) & 63] : '=';
    }
    return text;
}

}  // namespace

Raster::Raster(const View& view)
    : view_(view),
      tile_of_pixel_(size_t(view.window.width) * view.window.height, -1),
      nodes_of_tile_(view.tiles.size()) {
    std::unordered_map<uint64_t, int> nodes(2 * view.tiles.size());
    for (int number = 0; number < static_cast<int>(view.tiles.size()); ++number) {
        const Tile& tile = view.tiles[number];
        for (int corner = 0; corner < tile.size; ++corner) {
            const int node = nodes.try_emplace(corner_key(tile.corner[corner]), nodes.size()).first->second;
            nodes_of_tile_[number][corner] = node;
            tiles_at_node_.resize(nodes.size());
            ++tiles_at_node_[node];
        }
        scan(view.window, tile, [&](int row, int first, int end, const PixelCrossing&, const PixelCrossing&) {
            std::fill_n(&tile_of_pixel_[size_t(row) * view.window.width + first], end - first, number);
        });
    }
}

std::vector<float> Raster::shade(const std::vector<float>& values) const {
    std::vector<double> sums(tiles_at_node_.size(), 0.0);
    for (size_t tile = 0; tile < values.size(); ++tile) {
        for (int corner = 0; corner < view_.tiles[tile].size; ++corner)
            sums[nodes_of_tile_[tile][corner]] += values[tile];
    }
    std::vector<float> at_node(sums.size());
    for (size_t node = 0; node < sums.size(); ++node)
        at_node[node] = static_cast<float>(sums[node] / tiles_at_node_[node]);

    std::vector<float> pixels(tile_of_pixel_.size(), std::numeric_limits<float>::quiet_NaN());
    for (size_t tile = 0; tile < values.size(); ++tile) {
        const auto value_at = [&](const PixelCrossing& edge) {
            const float from = at_node[nodes_of_tile_[tile][edge.from]];
            return from + edge.share * (at_node[nodes_of_tile_[tile][edge.to]] - from);
        };
        scan(view_.window, view_.tiles[tile],
             [&](int row, int first, int end, const PixelCrossing& left, const PixelCrossing& right) {
                 const float start = value_at(left), slope = (value_at(right) - start) / (right.x - left.x);
                 for (int column = first; column < end; ++column) {
                     pixels[size_t(row) * view_.window.width + column] =
                         start + slope * (static_cast<float>(column) + 0.5F - left.x);
                 }
             });
    }
    return pixels;
}

std::vector<float> Raster::steepness(const std::vector<float>& values) const {
    const Window& window = view_.window;
    const std::vector<float> pixels = shade(values);
    const double across = 2 * (window.right - window.left) / window.width, up = across / window.stretch();
    std::vector<float> means(values.size(), 0.0F), counts(values.size(), 0.0F);
    for (int row = 1; row + 1 < window.height; ++row) {
        for (int column = 1; column + 1 < window.width; ++column) {
            const size_t at = size_t(row) * window.width + column;
            const double x = (pixels[at + 1] - pixels[at - 1]) / across;
            const double y = (pixels[at + window.width] - pixels[at - window.width]) / up;
            const int tile = tile_of_pixel_[at];
            if (tile < 0 || std::isnan(x + y)) continue;
            means[tile] += (static_cast<float>(std::sqrt(x * x + y * y)) - means[tile]) / ++counts[tile];
        }
    }
    return means;
}

std::string png_address(int width, const std::vector<uint8_t>& pixels, const std::vector<uint32_t>& palette) {
    using namespace std::string_literals;
    std::string colours, rows;
    for (const uint32_t colour : palette) colours += big_endian(colour, 3);
    for (auto row = pixels.begin(); row != pixels.end(); row += width) {
        rows += '\0';  // no filter
        rows.append(row, row + width);
    }
    // Eight bits a pixel, from a palette, not interlaced.
    const std::string header = big_endian(width) + big_endian(pixels.size() / width) + "\x08\x03\0\0\0"s;
    return "data:image/png;base64," +
           base64("\x89PNG\r\n\x1a\n" + png_chunk("IHDR", header) + png_chunk("PLTE", colours) +
                  png_chunk("tRNS", "\0"s) + png_chunk("IDAT", deflated(rows)) + png_chunk("IEND", ""));
}

}  // namespace gusset::report
