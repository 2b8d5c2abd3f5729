#include "mesh/formats/openfoam/file.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/gzip.hpp"

#include <filesystem>

namespace gusset {
namespace {

bool is_there(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored);
}

std::string contents_of(const std::string& path) {
    std::string bytes = read_unpacked(path);
    return bytes.substr(0, 4096).find("binary") == std::string::npos ? decode_text(std::move(bytes)) : bytes;
}

}  // namespace

bool FoamFile::exists(const std::string& path) {
    return is_there(path) || is_there(path + ".gz");
}

FoamFile::FoamFile(const std::string& path)
    : path_(!is_there(path) && is_there(path + ".gz") ? path + ".gz" : path),
      bytes_(contents_of(path_)),
      text_(path_, bytes_, true) {
    if (!text_.peek() || text_.word() != "FoamFile")
        text_.fail("this file lacks its FoamFile header. Write the mesh again.");
    Entry header = read_dictionary();
    binary_ = header.words["format"] == "binary";
    compact_ = header.words["class"] == "faceCompactList";
    const std::string& machine = header.words["arch"];
    text_.swapped = machine.starts_with("MSB");
    if (machine.find("label=64") != std::string::npos) label_size_ = 8;
    if (machine.find("scalar=32") != std::string::npos) scalar_size_ = 4;
}

bool FoamFile::open_list(int& count, int least_bytes) {
    count = text_.fitting(text_.integer(), least_bytes);
    if (count == 0 && text_.peek() != '(') return false;
    text_.expect('(');
    return true;
}

std::vector<Vec3> FoamFile::points() {
    int count = 0;
    if (!open_list(count, 7)) return {};
    std::vector<Vec3> points(count);
    for (Vec3& point : points) {
        if (!binary_) text_.expect('(');
        for (int axis = 0; axis < 3; ++axis) point[axis] = binary_ ? text_.binary_number(scalar_size_) : text_.number();
        if (!binary_) text_.expect(')');
    }
    text_.expect(')');
    return points;
}

std::vector<int> FoamFile::labels(size_t most) {
    const int64_t count = text_.integer();
    if (text_.peek() == '{' && count >= 0 && count <= most) {
        text_.expect('{');
        std::vector<int> same(count, clamped(text_.integer()));
        text_.expect('}');
        return same;
    }
    if (count == 0 && text_.peek() != '(') return {};
    text_.expect('(');
    std::vector<int> labels(text_.fitting(count, 2));
    for (int& label : labels) label = clamped(binary_ ? text_.binary_integer(label_size_) : text_.integer());
    text_.expect(')');
    return labels;
}

std::vector<FaceNodes> FoamFile::faces() {
    std::vector<FaceNodes> faces;
    if (compact_) {
        const std::vector<int> starts = labels(), nodes = labels();
        if (!std::ranges::is_sorted(starts) || (!starts.empty() && (starts[0] < 0 || starts.back() > nodes.size())))
            text_.fail("the faces' offsets do not fit their nodes. The file is damaged: write the mesh again.");
        for (size_t face = 1; face < starts.size(); ++face)
            faces.emplace_back(nodes.begin() + starts[face - 1], nodes.begin() + starts[face]);
        return faces;
    }
    int count = 0;
    if (!open_list(count, 7)) return {};
    for (; count > 0; --count) {
        const std::vector<int> nodes = labels();
        faces.emplace_back(nodes.begin(), nodes.end());
    }
    text_.expect(')');
    return faces;
}

FoamFile::Entry FoamFile::read_dictionary() {
    Entry entry;
    for (text_.expect('{'); !text_.take('}');) {
        const std::string keyword(text_.word());
        if (text_.take('{')) {
            text_.close_list('{', '}');
            continue;
        }
        if (text_.peek() == 'L') entry.words[keyword] = text_.word();  // List<label>, List<bool>, ...
        if (keyword == "cellLabels" || keyword == "faceLabels") entry.labels = labels(1);
        if (int count = 0; keyword == "flipMap" && binary_ && open_list(count, 1)) text_.raw(count);
        while (!text_.take(';')) entry.words.emplace(keyword, text_.word());
    }
    return entry;
}

std::vector<FoamFile::Entry> FoamFile::entries() {
    if (text_.peek() != '(' && text_.integer() == 0) return {};
    std::vector<Entry> entries;
    for (text_.expect('('); !text_.take(')');) {
        const std::string_view name = text_.word();
        entries.push_back(read_dictionary());
        entries.back().name = name;
    }
    return entries;
}

}  // namespace gusset
