#include "mesh/formats/cgns/node.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/cgns_writer.hpp"

#include <cgns_io.h>
#include <cgnslib.h>
#include <hdf5.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstring>
#include <map>

namespace gusset {
namespace {

constexpr int name_size = CGIO_MAX_NAME_LENGTH + 1;

template <class To, class From>
std::vector<To> converted(const std::vector<From>& values) {
    return {values.begin(), values.end()};
}

double product(const std::vector<int64_t>& sizes) {
    double count = sizes.empty() ? 0 : 1;
    for (const int64_t size : sizes) count *= std::max(static_cast<double>(size), 0.0);
    return count;
}

}  // namespace

CgnsNode::CgnsNode(const CgnsFile& file, double id, std::string path) : file_(&file), id_(id), path_(std::move(path)) {}

CgnsNode::CgnsNode(CgnsNode&& other) noexcept
    : file_(std::exchange(other.file_, nullptr)), id_(other.id_), path_(std::move(other.path_)) {}

CgnsNode& CgnsNode::operator=(CgnsNode&& other) noexcept {
    std::swap(file_, other.file_);
    std::swap(id_, other.id_);
    std::swap(path_, other.path_);
    std::swap(shape_, other.shape_);
    std::swap(type_, other.type_);
    return *this;
}

CgnsNode::~CgnsNode() {
    // The root's handle belongs to the file. A handle that fails to close is closed with the file, which is checked.
    if (file_ && file_->number_ && !path_.empty()) cgio_release_id(file_->number_, id_);
}

void CgnsNode::check(int status) const {
    file_->check(status, path_);
}

void CgnsNode::fail(const std::string& message) const {
    refuse("{}: {}: {}", file_->path_, path_.empty() ? "/" : path_, message);
}

std::vector<std::string> CgnsNode::child_names() const {
    int count = 0;
    check(cgio_number_children(file_->number_, id_, &count));
    if (count <= 0) return {};
    if (count > 10'000'000) fail("the node is damaged. Copy or export the file again.");
    std::string packed(size_t(count) * name_size, '\0');
    check(cgio_children_names(file_->number_, id_, 1, count, name_size, &count, packed.data()));
    std::vector<std::string> names;
    for (int k = 0; k < count; ++k) names.emplace_back(&packed[size_t(k) * name_size]);
    return names;
}

CgnsNode CgnsNode::open(const std::string& name) const {
    double id = 0;
    file_->check(cgio_get_node_id(file_->number_, id_, name.c_str(), &id), path_ + "/" + name);
    return {*file_, id, path_ + "/" + name};
}

std::vector<CgnsNode> CgnsNode::children(const std::string& label) const {
    std::vector<CgnsNode> found;
    for (const std::string& name : child_names()) {
        CgnsNode node = open(name);
        char its_label[name_size] = {};
        node.check(cgio_get_label(file_->number_, node.id_, its_label));
        if (label == its_label) found.push_back(std::move(node));
    }
    return found;
}

std::optional<CgnsNode> CgnsNode::find(const std::string& name) const {
    if (!std::ranges::count(child_names(), name)) return {};
    return open(name);
}

CgnsNode CgnsNode::child(const std::string& name) const {
    auto node = find(name);
    if (!node) fail(fmt::format("there is no {} here. Export the grid again as standard CGNS.", name));
    return std::move(*node);
}

std::string CgnsNode::data_type() const {
    if (!type_.empty()) return type_;
    char type[name_size] = {};
    check(cgio_get_data_type(file_->number_, id_, type));
    return type_ = type;
}

std::vector<int64_t> CgnsNode::shape() const {
    if (!shape_.empty()) return shape_;
    int rank = 0;
    cgsize_t sizes[CGIO_MAX_DIMENSIONS] = {};
    check(cgio_get_dimensions(file_->number_, id_, &rank, nullptr));
    if (rank > CGIO_MAX_DIMENSIONS) fail("the data have too many dimensions. The file is damaged.");
    check(cgio_get_dimensions(file_->number_, id_, &rank, sizes));
    return shape_ = {sizes, sizes + std::max(rank, 0)};
}

double CgnsNode::size() const {
    return product(shape());
}

template <class Stored>
std::vector<Stored> CgnsNode::read(const CgnsRange& range) const {
    std::vector<int64_t> sizes = shape();
    const bool whole = range.low.empty();
    std::vector<cgsize_t> first, last;
    for (size_t k = 0; k < range.low.size(); ++k) {
        if (range.low.size() != sizes.size() || range.low[k] < 0 || range.high[k] > sizes[k])
            fail("the data are not of the size that the zone gives them. The file is damaged.");
        first.push_back(static_cast<cgsize_t>(range.low[k] + 1));
        last.push_back(static_cast<cgsize_t>(range.high[k]));
        sizes[k] = range.high[k] - range.low[k];
    }
    const double count = product(sizes);
    // Data may be deflated, by up to 1,032 to 1, or lie in a linked file.
    if (count * sizeof(Stored) > 1032.0 * std::max<double>(file_->length_, 4 << 20)) {
        fail(fmt::format("{} values cannot fit in a file of {} bytes. It is damaged.", count, file_->length_));
    }
    std::vector<Stored> data(static_cast<size_t>(count));
    if (data.empty()) return data;
    const std::string type = data_type();
    const std::vector<cgsize_t> ones(sizes.size(), 1);
    // HDF5 copies element by element unless the memory has the shape of the range.
    const std::vector<cgsize_t> memory = converted<cgsize_t>(sizes);
    const int rank = static_cast<int>(sizes.size());
#if CGNS_VERSION < 4100
    // Only ADF is read untyped. An HDF5 array may be wider than its node says, and would overrun the buffer.
    int container = CGIO_FILE_NONE;
    check(cgio_get_file_type(file_->number_, &container));
    if (container != CGIO_FILE_HDF5) {
        check(whole ? cgio_read_all_data(file_->number_, id_, data.data())
                    : cgio_read_data(file_->number_, id_, first.data(), last.data(), ones.data(), rank, memory.data(),
                                     ones.data(), memory.data(), ones.data(), data.data()));
        return data;
    }
#endif
    check(whole ? cgio_read_all_data_type(file_->number_, id_, type.c_str(), data.data())
                : cgio_read_data_type(file_->number_, id_, first.data(), last.data(), ones.data(), type.c_str(), rank,
                                      memory.data(), ones.data(), memory.data(), ones.data(), data.data()));
    return data;
}

std::string CgnsNode::text() const {
    if (data_type() != "C1") return "";
    const std::vector<char> letters = read<char>();
    return {letters.begin(), letters.end()};
}

std::string CgnsNode::text_of(const std::string& child, const std::string& fallback) const {
    const auto node = find(child);
    return node ? std::string(trim(node->text().c_str())) : fallback;
}

std::string CgnsNode::full_name(const std::string& fallback) const {
    const auto node = find("FullName");
    return node ? node->text() : fallback;
}

std::vector<int64_t> CgnsNode::integers(size_t at_least, const CgnsRange& range) const {
    const std::string type = data_type();
    if (type != "I4" && type != "I8") fail(fmt::format("expected integers, but the data are of type {}.", type));
    std::vector<int64_t> values = type == "I8" ? read<int64_t>(range) : converted<int64_t>(read<int32_t>(range));
    if (values.size() < at_least) fail(fmt::format("expected {} integers, but found {}.", at_least, values.size()));
    if (std::ranges::any_of(values, [](int64_t value) { return value <= -INT_MAX || value >= INT_MAX; })) {
        fail("a number here is past 2,147,483,646, the most that a zone may hold. Split the zone.");
    }
    return values;
}

std::vector<double> CgnsNode::reals(const CgnsRange& range) const {
    const std::string type = data_type();
    if (type == "R8") return read<double>(range);
    return type == "R4" ? converted<double>(read<float>(range)) : converted<double>(integers(0, range));
}

CgnsNode CgnsNode::add_data(const std::string& name, const char* label, const char* type, const void* data,
                            size_t count, std::vector<int> shape) const {
    if (count > INT_MAX) fail(fmt::format("{} has more than 2,147,483,647 values. Split the zone.", name));
    if (shape.empty() && count) shape.push_back(static_cast<int>(count));
    const std::vector<cgsize_t> sizes = converted<cgsize_t>(shape);
    double id = 0;
    errno = 0;
    // The HDF5 layer stores the whole width of these strings, whatever follows their end.
    const auto padded = [](std::string text) { return text.append(name_size, '\0'); };
    check(cgio_new_node(file_->number_, id_, padded(name).c_str(), padded(label).c_str(),
                        padded(count ? type : "MT").c_str(), static_cast<int>(sizes.size()), sizes.data(),
                        count ? data : nullptr, &id));
    return {*file_, id, path_ + "/" + name};
}

CgnsNode CgnsNode::add(const std::string& name, const char* label) const {
    return add_data(name, label, "MT", nullptr, 0, {});
}

CgnsNode CgnsNode::add(const std::string& name, const char* label, const std::string& text,
                       std::vector<int> shape) const {
    return add_data(name, label, "C1", text.data(), text.size(), std::move(shape));
}

CgnsNode CgnsNode::add(const std::string& name, const char* label, const std::vector<int>& data,
                       std::vector<int> shape) const {
    return add_data(name, label, "I4", data.data(), data.size(), std::move(shape));
}

CgnsNode CgnsNode::add_reals(const std::string& name, const char* label, std::span<const double> data,
                             std::vector<int> shape) const {
    return add_data(name, label, "R8", data.data(), data.size(), std::move(shape));
}

CgnsNode CgnsNode::add_float(const std::string& name, const char* label, float value) const {
    return add_data(name, label, "R4", &value, 1, {});
}

CgnsNode CgnsNode::add_array(const std::string& name, bool of_reals, const void* data, size_t count,
                             std::vector<int> shape) const {
    return add_data(name, "DataArray_t", of_reals ? "R8" : "I4", data, count, std::move(shape));
}

void CgnsNode::keep_full_name(const std::string& full, const std::string& known_as) const {
    if (full != known_as && !full.empty()) add("FullName", "Descriptor_t", full);
}

void CgnsNode::remove(const std::string& name) const {
    auto node = find(name);
    if (!node) return;
    node->file_ = nullptr;  // Deleting a node releases its handle.
    check(cgio_delete_node(file_->number_, id_, node->id_));
}

CgnsFile::CgnsFile(std::string path, Mode mode) : path_(std::move(path)), mode_(mode) {
    // After a failed write, as on a full disk, HDF5 1.10 crashes in its own exit handler. Every file is closed here, so
    // the handler is not needed. The status only says whether this was called before.
    H5dont_atexit();
    struct stat found {};
    if (mode != Mode::create && stat(path_.c_str(), &found) != 0)
        refuse("{}: cannot read this file: {}. Check its name and folder.", path_, std::strerror(errno));
    length_ = found.st_size;
    if (mode == Mode::read) guard_.emplace(cgns_crash_message(path_));
    const auto open = [&](int how, int container) {
        errno = 0;
        check(cgio_open_file(path_.c_str(), how, container, &number_), "");
        return number_;
    };
    if (mode > Mode::read_again) {
        mode == Mode::create ? open(CGIO_MODE_WRITE, CGIO_FILE_HDF5) : open(CGIO_MODE_MODIFY, CGIO_FILE_NONE);
        return;
    }
    // The library tells its open files apart by their place on the disk, so it must not open one twice.
    static std::map<std::pair<dev_t, ino_t>, std::weak_ptr<const int>> open_files;
    std::weak_ptr<const int>& known = open_files[{found.st_dev, found.st_ino}];
    if (reading_ = known.lock(); !reading_) {
        known = reading_ = {new int(open(CGIO_MODE_READ, CGIO_FILE_NONE)), [](const int* number) {
                                cgio_close_file(*number);
                                delete number;
                            }};
    }
    number_ = *reading_;
}

CgnsFile::~CgnsFile() {
    // A file that is written is closed, and checked, by `close`; this is for unwinding.
    if (number_ && !reading_) cgio_close_file(number_);
}

std::shared_ptr<const CgnsFile> kept_open(const std::string& path) {
    static std::map<std::string, std::weak_ptr<const CgnsFile>> files;
    std::shared_ptr<const CgnsFile> file = files[path].lock();
    if (!file) files[path] = file = std::make_shared<CgnsFile>(path, CgnsFile::Mode::read_again);
    return file;
}

void CgnsFile::close() {
    errno = 0;
    if (number_ && !reading_) check(cgio_close_file(std::exchange(number_, 0)), "");
}

void CgnsFile::check(int status, const std::string& place) const {
    if (status == CGIO_ERR_NONE) return;
    const int cause = errno;
    char message[CGIO_MAX_ERROR_LENGTH + 1] = {};
    cgio_error_message(message);
    if (mode_ > Mode::read_again) {
        refuse("{}: cannot write this file: {}. Check the folder, its permissions and the free space.", path_,
               cause ? std::strerror(cause) : message);
    }
    refuse("{}: cannot read {} as CGNS ({}). It may be truncated or damaged, or link to a missing file.", path_,
           place.empty() ? "this file" : place, message);
}

CgnsNode CgnsFile::root() const {
    double id = 0;
    check(cgio_get_root_id(number_, &id), "");
    return {*this, id, ""};
}

CgnsNode CgnsFile::node(const std::string& path) const {
    CgnsNode found = root();
    for (const std::string& name : split(path.substr(1), '/')) found = found.open(name);
    return found;
}

CgnsNode CgnsFile::base() const {
    std::vector<CgnsNode> bases = root().children("CGNSBase_t");
    if (bases.empty()) refuse("{}: the file has no CGNS base, so it holds no grid.", path_);
    CgnsNode& base = *std::ranges::max_element(bases, {}, [](const CgnsNode& node) { return node.integers(2)[0]; });
    const std::string version = base.text_of("GussetFormatVersion", "1");
    if (parse_number(version).value_or(INT_MAX) > cgns_format_version) {
        refuse(
            "{}: a newer Gusset wrote this file, in format version {}; this one reads up to version {}. Upgrade "
            "Gusset.",
            path_, version, cgns_format_version);
    }
    return std::move(base);
}

std::vector<CgnsNode> CgnsFile::zones() const {
    std::vector<CgnsNode> zones = base().children("Zone_t");
    std::stable_partition(zones.begin(), zones.end(), is_structured);
    return zones;
}

double CgnsFile::version() const {
    const auto node = root().find("CGNSLibraryVersion");
    const std::vector<double> stated = node ? node->reals() : std::vector<double>();
    return stated.empty() ? 0 : stated[0];
}

std::string cgns_crash_message(const std::string& path) {
    return path + ": this file is damaged: the CGNS library crashed on it. Copy or export it again.";
}

std::string cgns_versions() {
    return fmt::format("CGNS {}.{} (grid format {})", CGNS_VERSION / 1000, CGNS_VERSION / 100 % 10,
                       cgns_format_version);
}

bool is_structured(const CgnsNode& zone) {
    return zone.text_of("ZoneType", "Structured") == "Structured";
}

std::string CgnsNames::operator()(const std::string& wanted) {
    // cgnscheck takes printable ASCII alone, and HDF5 gives a meaning to a slash and to a leading dot.
    std::string plain(trim(wanted));
    std::ranges::replace_if(
        plain, [](unsigned char letter) { return letter < ' ' || letter > '~' || letter == '/'; }, '_');
    if (plain.empty() || plain[0] == '.') plain.insert(0, 1, '_');
    std::string name(trim(plain.substr(0, CGIO_MAX_NAME_LENGTH)));
    while (!taken_.insert(name).second) {
        const std::string suffix = fmt::format("~{}", ++clashes_);
        name = plain.substr(0, CGIO_MAX_NAME_LENGTH - suffix.size()) + suffix;
    }
    return name;
}

}  // namespace gusset
