#include "output/report/pictures.hpp"

#include "output/report/axes.hpp"
#include "output/report/raster.hpp"

#include <fmt/core.h>

#include <map>

namespace gusset::report {
namespace {

/// Pictures have more pixels than the page gives them, to stay sharp on fine screens and in print.
constexpr double page_pixels = 0.6;

uint32_t mix(uint32_t from, uint32_t to, double share) {
    uint32_t result = 0;
    for (const int shift : {0, 8, 16}) {
        result |= static_cast<uint32_t>(std::lrint((1 - share) * (from >> shift & 255) + share * (to >> shift & 255)))
                  << shift;
    }
    return result;
}

/// Bands of colour along an axis.
struct ColourScale {
    Axis axis;
    std::vector<uint32_t> palette{0};

    ColourScale(Axis along, int bands, const std::vector<uint32_t>& stops) : axis(std::move(along)) {
        for (int band = 0; band < bands; ++band) {
            const double place = static_cast<double>(stops.size() - 1) * band / std::max(bands - 1, 1);
            const size_t stop = std::min(static_cast<size_t>(place), stops.size() - 2);
            palette.push_back(mix(stops[stop], stops[stop + 1], place - static_cast<double>(stop)));
        }
    }

    int bands() const { return static_cast<int>(palette.size()) - 1; }
    uint8_t colour(float value) const {
        const double band = axis.share(axis.logarithmic && value <= 0 ? axis.low : value) * bands();
        return std::isnan(band) ? 0 : 1 + static_cast<uint8_t>(std::clamp(band, 0.0, bands() - 1.0));
    }
};

/// A scale for one field in all of these views, with round values at the edges of its bands.
ColourScale contour_scale(const std::string& name, const std::vector<const View*>& views) {
    const std::vector<uint32_t> stops = {0x2b2d83, 0x2a6fbb, 0x2fb0c7, 0x7fd6a4,
                                         0xe8ef8a, 0xfbbf54, 0xec6b37, 0xa5172f};
    double low = Box::far, high = -Box::far;
    for (const View* view : views) {
        for (const double value : *view->field(name)) {
            if (std::isfinite(value)) low = std::min(low, value), high = std::max(high, value);
        }
    }
    if (name == "Pressure" && low > 0 && high > 100 * low) return {{label_of(name), low, high, true}, 36, stops};
    // A flame's foot is orders brighter than its length.
    if (name == "HeatRelease" && high > 0) return {{label_of(name), 1e-3 * high, high, true}, 36, stops};
    // An odd number of bands puts a uniform field in the middle of one.
    if (!(high - low > 1e-4 * std::max(std::abs(low), std::abs(high)) + 1e-30))
        return {Axis::around(label_of(name), high, high), 9, stops};
    const double step = round_step((high - low) / 50);
    // Half a step off, or a free stream at a round value would lie on an edge and show its round-off.
    const double first = std::floor(low / step + 0.5) - 0.5, last = std::ceil(high / step - 0.5) + 0.5;
    return {{label_of(name), first * step, last * step}, static_cast<int>(last - first), stops};
}

std::string colour_bar(const ColourScale& scale, double x, double height) {
    std::string markup;
    const double band_height = height / scale.bands();
    for (int band = 1; band <= scale.bands(); ++band) {
        markup += fmt::format(R"(<rect x="{:.1f}" y="{:.2f}" width="14" height="{:.2f}" fill="#{:06x}"/>)", x,
                              Frame::top + height - band * band_height, band_height + 0.6, scale.palette[band]);
    }
    for (const auto& [value, text] : scale.axis.ticks(std::max(4, static_cast<int>(height / 26)))) {
        const double y = Frame::top + height * (1 - scale.axis.share(value));
        markup += fmt::format(R"(<path class="axis" d="M{:.1f} {:.1f}h4"/>)", x + 14, y) +
                  svg_text(x + 21, y + 4, text, "start");
    }
    return markup;
}

std::string place_text(const Window& window) {
    std::string text;
    if (std::isfinite(window.position)) {
        text = fmt::format(", {}{} = {} m", window.symmetry ? "symmetry plane " : "", "xyz"[window.normal],
                           number_text(window.position, 4));
    }
    if (std::abs(window.stretch() - 1) > 0.05) {
        text += fmt::format(" ({} stretched {} times)", "xyz"[window.up()], number_text(window.stretch(), 2));
    }
    return text;
}

/// The picture between its axes, with a colour bar if there is a scale.
std::string drawing(const Window& window, const std::string& address, const ColourScale* scale) {
    const Frame frame{{fmt::format("{} [m]", "xyz"[window.across()]), window.left, window.right},
                      {fmt::format("{} [m]", "xyz"[window.up()]), window.bottom, window.top},
                      page_pixels * window.width,
                      page_pixels * window.height};
    std::string content =
        fmt::format(R"(<image x="{}" y="{}" width="{:.1f}" height="{:.1f}" preserveAspectRatio="none" href="{}"/>)",
                    Frame::left, Frame::top, frame.width, frame.height, address);
    if (scale) content += colour_bar(*scale, Frame::left + frame.width + 12, frame.height);
    return frame.drawing(content, 88, false);
}

std::string contours(const Window& window, const std::vector<float>& values, const ColourScale& scale) {
    std::vector<uint8_t> pixels(values.size());
    std::transform(values.begin(), values.end(), pixels.begin(), [&](float value) { return scale.colour(value); });
    std::string title = scale.axis.label + place_text(window);
    title[0] = static_cast<char>(std::toupper(title[0]));
    return html_figure(title, drawing(window, png_address(window.width, pixels, scale.palette), &scale));
}

/// The density gradient in grey, on a logarithmic scale so that weak waves show beside strong shocks.
std::string schlieren(const View& view, const Raster& raster) {
    const std::vector<float>& density = *view.field("Density");
    const auto [lightest, densest] = std::minmax_element(density.begin(), density.end());
    if (!(*densest - *lightest > 1e-4 * *densest)) return "";
    const std::vector<float> pixels = raster.shade(raster.steepness(density));
    std::vector<float> sample;
    for (size_t at = 0; at < pixels.size(); at += 7) {
        if (pixels[at] > 0) sample.push_back(pixels[at]);
    }
    if (sample.empty()) return "";
    const auto strong = sample.begin() + static_cast<std::ptrdiff_t>(sample.size() * 997 / 1000);
    std::nth_element(sample.begin(), strong, sample.end());
    const Axis axis{"numerical schlieren: density gradient [kg/m⁴]", *strong / 60.0, *strong, true};
    return contours(view.window, pixels, ColourScale(axis, 40, {0xf6f6f6, 0xc4c4c4, 0x6c6c6c, 0x000000}));
}

std::string grid_picture(const View& view) {
    // Two shades for blocks, then one for each CellType; each is followed by the darker colour of its lines.
    constexpr uint32_t fills[] = {0xe9eff6, 0xdbe5ee, 0xffb066, 0xa9dc9c, 0xf28b8b,
                                  0xc9a3e6, 0xffb066, 0xa9dc9c, 0xf2d96b, 0xf2d96b};
    std::vector<uint32_t> palette = {0, 0x1d2530};
    for (const uint32_t fill : fills) palette.insert(palette.end(), {fill, mix(fill, 0x1d2530, 0.4)});
    const auto fill_of = [](const Tile& tile) {
        return tile.block >= 0 ? tile.block % 2 : 2 + static_cast<int>(tile.type);
    };

    const Raster raster(view);
    const std::vector<int>& tiles = raster.tile_of_pixel();
    const size_t width = view.window.width;
    const auto block_at = [&](size_t at) { return tiles[at] < 0 ? -2 : view.tiles[tiles[at]].block; };
    const auto cell_at = [&](size_t at) { return tiles[at] < 0 ? -1 : view.tiles[tiles[at]].cell; };
    std::vector<uint8_t> pixels(tiles.size(), 0);
    for (size_t at = 0; at < tiles.size(); ++at) {
        const size_t right = (at + 1) % width ? at + 1 : at, below = at + width < tiles.size() ? at + width : at;
        const bool line = cell_at(right) != cell_at(at) || cell_at(below) != cell_at(at);
        if (tiles[at] >= 0) pixels[at] = 2 + 2 * fill_of(view.tiles[tiles[at]]) + (line ? 1 : 0);
        if (line && (block_at(right) != block_at(at) || block_at(below) != block_at(at))) pixels[at] = 1;
    }
    std::map<int, std::string> kinds;
    for (const Tile& tile : view.tiles) {
        kinds.try_emplace(tile.block >= 0 ? 0 : fill_of(tile),
                          tile.block >= 0 ? "structured" : shape_of(tile.type).name);
    }
    std::string legend;
    for (const auto& [fill, name] : kinds)
        legend += legend_entry(fmt::format("#{:06x}", mix(fills[fill], 0x1d2530, 0.1)), name);
    const std::string title = view.window.kind == Window::Kind::close_up ? "Close-up of a patch" : "The grid";
    return html_figure(title + place_text(view.window),
                       drawing(view.window, png_address(view.window.width, pixels, palette), nullptr), legend);
}

}  // namespace

void add_contours(Page& page, const std::vector<View>& views) {
    std::vector<const View*> sections;
    for (const View& view : views) {
        if (view.window.kind == Window::Kind::section) sections.push_back(&view);
        if (view.window.kind != Window::Kind::side) continue;
        const Raster raster(view);
        for (const std::string& name : view.names) {
            page.add(name == "Density"
                         ? schlieren(view, raster)
                         : contours(view.window, raster.shade(*view.field(name)), contour_scale(name, {&view})));
        }
    }
    if (sections.empty()) return;
    page.section("Cross-sections");
    for (const std::string& name : sections[0]->names) {
        const ColourScale scale = contour_scale(name, sections);
        page.note("On one scale, at stations along x: " + scale.axis.label + ".");
        for (const View* view : sections)
            page.add(contours(view->window, Raster(*view).shade(*view->field(name)), scale));
    }
}

void add_grid_pictures(Page& page, const std::vector<View>& views) {
    for (const View& view : views) {
        if (view.window.kind != Window::Kind::section && !view.field("SolidTemperature")) page.add(grid_picture(view));
    }
}

}  // namespace gusset::report
