#include "mesh/formats/cgns/sections.hpp"

#include "core/error.hpp"

#include <cgnslib.h>

namespace gusset {
namespace {

/// Elements of higher order list their corners first, and are read as straight-sided.
ElementKind kind_of(const CgnsNode& section, int64_t code) {
    const bool known = code > 1 && code < NofValidElementTypes && code != cgns_mixed_code;
    const std::string_view name = known ? ElementTypeName[code] : "";
    ElementKind kind;
    if (!known || cg_npe(static_cast<CGNS_ENUMT(ElementType_t)>(code), &kind.nodes) != CG_OK || kind.nodes < 1) {
        section.fail(fmt::format("unknown element type {}.", code));
    }
    if (name.starts_with("BAR")) kind.dimension = 1;
    constexpr const char* prefixes[] = {"TRI", "QUAD", "TETRA", "PYRA", "PENTA", "HEXA"};
    for (int type = 0; type < 6; ++type) {
        if (name.starts_with(prefixes[type])) return {type < 2 ? 2 : 3, kind.nodes, static_cast<CellType>(type)};
    }
    return kind;
}

/// CGNS 3.0 alone put PYRA_13 in the middle of the list of types, which moved those after it up by one.
int64_t standard_code(int64_t code, double version) {
    if (version < 2.999 || version > 3.099 || code < 13 || code > 21) return code;
    return code == 13 ? 21 : code - 1;
}

/// An array of integers that is read forward, a chunk at a time, as far as `end`.
class Stream {
public:
    Stream(CgnsNode array, int64_t end, int64_t chunk)
        : array_(std::move(array)),
          size_(static_cast<int64_t>(std::min(array_.size(), 1e18))),
          end_(std::min(end, size_)),
          chunk_(chunk ? chunk : size_) {}

    int64_t end() const { return end_; }
    std::span<const int64_t> take(int64_t at, int64_t count) {
        if (at < start_ || at + count > start_ + std::ssize(values_)) {
            const int64_t stop = std::min(end_, at + std::max(count, chunk_));
            const bool whole = stop - at == size_ || array_.shape().size() > 1;
            values_ = array_.integers(0, whole ? CgnsRange{} : CgnsRange{{at}, {stop}});
            start_ = whole ? 0 : at;
        }
        return std::span(values_).subspan(at - start_, count);
    }

private:
    CgnsNode array_;
    int64_t size_, end_, chunk_, start_ = 0;
    std::vector<int64_t> values_;
};

/// CGNS 4 has an array of offsets; CGNS 3 leads each list with its length.
void for_each_list(const CgnsSection& section, const CgnsStretch& stretch, Stream& stream, int64_t chunk,
                   const CgnsSection::Visitor& visit) {
    std::optional<Stream> offsets;
    if (auto node = section.node.find("ElementStartOffset"))
        offsets.emplace(std::move(*node), stretch.first + stretch.count - section.first + 1, chunk);
    CgnsElement element;
    element.end = stretch.start;
    for (element.number = stretch.first; element.number < stretch.first + stretch.count; ++element.number) {
        const int64_t k = element.number - section.first;
        const bool listed =
            offsets ? k + 1 < offsets->end() && offsets->take(k, 2)[0] >= element.end : element.end < stream.end();
        int64_t first = 0;
        if (listed) {
            element.start = offsets ? offsets->take(k, 2)[0] : element.end;
            first = offsets ? element.start : element.start + 1;
            element.end = offsets ? offsets->take(k, 2)[1] : first + stream.take(element.start, 1)[0];
        }
        if (!listed || element.end <= first || element.end > stream.end()) {
            section.node.fail(fmt::format("the connectivity breaks off at element {} of {}. The file is damaged.",
                                          element.number, section.last));
        }
        element.list = stream.take(first, element.end - first);
        const bool solid = section.code == cgns_nface_code;
        element.dimension = solid ? 3 : element.list.size() == 2 ? 1 : 2;
        element.type = solid ? CellType::polyhedron : CellType::polygon;
        visit(element);
    }
}

}  // namespace

FaceNodes CgnsElement::corners() const {
    const size_t count = !is_standard(type) ? list.size() : dimension < 2 ? dimension + 1 : shape_of(type).corners;
    FaceNodes result;
    for (const int64_t node : list.first(count)) result.push_back(static_cast<int>(node - 1));
    return result;
}

void add_standard_cell(const CgnsElement& element, Zone& zone) {
    for (const int64_t node : element.list.first(shape_of(element.type).corners))
        zone.corners.push_back(static_cast<int>(node - 1));
    zone.close_cell({element.type});
}

CgnsSection::CgnsSection(CgnsNode section, double library_version)
    : node(std::move(section)), version(library_version) {
    const std::vector<int64_t> range = node.child("ElementRange").integers(2);
    code = standard_code(node.integers(1)[0], version);
    first = range[0];
    last = range[1];
}

ElementKind CgnsSection::kind() const {
    return kind_of(node, code);
}

void CgnsSection::for_each(int dimension, const Visitor& visit, int64_t chunk) const {
    for_each({first, count(), 0, std::numeric_limits<int64_t>::max()}, dimension, visit, chunk);
}

void CgnsSection::for_each(const CgnsStretch& stretch, int dimension, const Visitor& visit, int64_t chunk) const {
    if (stretch.count == 0) return;
    Stream stream(node.child("ElementConnectivity"), stretch.end, chunk);
    if (has_lists()) return for_each_list(*this, stretch, stream, chunk, visit);
    // A MIXED section leads each element with its type, so the offsets of CGNS 4 are not needed.
    const bool mixed = code == cgns_mixed_code;
    CgnsElement element{mixed ? ElementKind{} : kind()};
    int64_t at = stretch.start, last_code = -1;
    for (element.number = stretch.first; element.number < stretch.first + stretch.count; ++element.number) {
        element.start = at;
        if (mixed && at < stream.end()) {
            const int64_t own = standard_code(stream.take(at++, 1)[0], version);
            if (std::exchange(last_code, own) != own) static_cast<ElementKind&>(element) = kind_of(node, own);
        }
        if (at + std::max(element.nodes, 1) > stream.end()) {
            node.fail(
                fmt::format("the connectivity ends at element {} of {}. The file is damaged.", element.number, last));
        }
        if (element.dimension > dimension) node.fail("these are 3-D elements in a 2-D base.");
        element.list = stream.take(at, element.nodes);
        element.end = at += element.nodes;
        visit(element);
    }
}

std::vector<CgnsStretch> CgnsSection::stretches(int64_t most) const {
    const std::optional<CgnsNode> offsets = has_lists() ? node.find("ElementStartOffset") : std::nullopt;
    if (code == cgns_mixed_code || (has_lists() && !offsets)) return {};
    const int nodes = offsets ? 0 : kind().nodes;
    const auto start = [&](int64_t k) { return offsets ? offsets->integers(1, {{k}, {k + 1}})[0] : k * nodes; };
    std::vector<CgnsStretch> result;
    for (int64_t k = 0; k < count(); k += most) {
        const int64_t end = std::min(k + most, count());
        result.push_back({first + k, end - k, k ? result.back().end : 0, start(end)});
    }
    return result;
}

std::vector<CgnsSection> cgns_sections(const CgnsNode& zone, double version) {
    std::vector<CgnsSection> sections;
    for (CgnsNode& node : zone.children("Elements_t")) sections.emplace_back(std::move(node), version);
    std::ranges::stable_sort(sections, {}, &CgnsSection::first);
    return sections;
}

}  // namespace gusset
