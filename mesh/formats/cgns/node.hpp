#pragma once

#include "mesh/formats/cgns/crash_guard.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace gusset {

class CgnsFile;

/// The layout of the files that Gusset writes. Raise it when an older release would misread a newer file.
constexpr int cgns_format_version = 1;
/// The child of a base that stands for Declarations::wedge.
constexpr const char* cgns_wedge_mark = "GussetWedge";
/// The base of a solution that holds its solids.
constexpr const char* cgns_solids_base = "Solids";

/// Part of an array: low <= index < high along each of its dimensions, from 0. With no dimensions, all of it.
struct CgnsRange {
    std::vector<int64_t> low, high;
};

/// A node of a CGNS tree, reached through the library's cgio_* layer, which unlike cg_open takes files of any
/// version. It must not outlive its file. Every failure is an InputError that names the file and the node.
class CgnsNode {
public:
    CgnsNode(const CgnsFile& file, double id, std::string path);
    CgnsNode(CgnsNode&& other) noexcept;
    CgnsNode& operator=(CgnsNode&& other) noexcept;
    ~CgnsNode();

    std::string name() const { return path_.substr(path_.rfind('/') + 1); }
    const std::string& path() const { return path_; }
    /// The name that Gusset was given, where CGNS could not hold it; else `fallback`.
    std::string full_name(const std::string& fallback) const;
    /// In the order in which they were written.
    std::vector<CgnsNode> children(const std::string& label) const;
    std::optional<CgnsNode> find(const std::string& name) const;
    CgnsNode child(const std::string& name) const;

    /// The data, converted from whichever type they are stored in.
    std::string text() const;
    std::vector<int64_t> integers(size_t at_least = 0, const CgnsRange& range = {}) const;
    std::vector<double> reals(const CgnsRange& range = {}) const;
    /// Of the data, with the fastest dimension first.
    std::vector<int64_t> shape() const;
    /// The count of values, which in a damaged file may pass any integer.
    double size() const;
    /// The text of a child, or `fallback` if there is none.
    std::string text_of(const std::string& child, const std::string& fallback = "") const;

    /// Each adds a child. `shape` has its fastest dimension first; without one, the data are a plain list.
    CgnsNode add(const std::string& name, const char* label) const;
    CgnsNode add(const std::string& name, const char* label, const std::string& text,
                 std::vector<int> shape = {}) const;
    CgnsNode add(const std::string& name, const char* label, const std::vector<int>& data,
                 std::vector<int> shape = {}) const;
    CgnsNode add_reals(const std::string& name, const char* label, std::span<const double> data,
                       std::vector<int> shape = {}) const;
    CgnsNode add_float(const std::string& name, const char* label, float value) const;
    /// An array of doubles or of ints, as in memory. With null `data` they are to be written later: see `place_arrays`.
    CgnsNode add_array(const std::string& name, bool of_reals, const void* data, size_t count,
                       std::vector<int> shape = {}) const;
    /// Records `full` for `full_name`, unless it is the same as `known_as`.
    void keep_full_name(const std::string& full, const std::string& known_as) const;
    /// Removes a child if it is there.
    void remove(const std::string& name) const;

    [[noreturn]] void fail(const std::string& message) const;

private:
    friend class CgnsFile;
    void check(int status) const;
    std::vector<std::string> child_names() const;
    CgnsNode open(const std::string& name) const;
    std::string data_type() const;
    template <class Stored>
    std::vector<Stored> read(const CgnsRange& range = {}) const;
    CgnsNode add_data(const std::string& name, const char* label, const char* type, const void* data, size_t count,
                      std::vector<int> shape) const;

    const CgnsFile* file_;  ///< Null once moved from.
    double id_;
    mutable std::vector<int64_t>
        shape_;  ///< These two are asked of the library once: each costs as much as a small read.
    mutable std::string type_;
    std::string path_;
};

class CgnsFile {
public:
    /// While a file is open to `read`, a crash is blamed on it. `read_again` is for one that stays open long.
    enum class Mode : uint8_t { read, read_again, create, modify };

    CgnsFile(std::string path, Mode mode);
    CgnsFile(const CgnsFile&) = delete;
    CgnsFile& operator=(const CgnsFile&) = delete;
    ~CgnsFile();

    CgnsNode root() const;
    /// The node with this `CgnsNode::path`.
    CgnsNode node(const std::string& path) const;
    /// The first base of the highest cell dimension. Refuses one written by a newer Gusset.
    CgnsNode base() const;
    /// That base's zones in the order of a Grid: the structured ones, then the rest.
    std::vector<CgnsNode> zones() const;
    /// Its CGNSLibraryVersion; 0 if it does not say.
    double version() const;
    /// Throws if the file could not be completed.
    void close();

private:
    friend class CgnsNode;
    void check(int status, const std::string& place) const;

    std::string path_;
    Mode mode_;
    std::optional<CrashGuard> guard_;
    int number_ = 0;
    std::shared_ptr<const int> reading_;  ///< Closes a file that is read, once nothing in the program has it open.
    uint64_t length_ = 0;                 ///< [bytes] when opened.
};

/// The file that had this name when it was first asked for. It is read again for as long as any result is kept, even if
/// it is moved or replaced meanwhile.
std::shared_ptr<const CgnsFile> kept_open(const std::string& path);

bool is_structured(const CgnsNode& zone);
/// For a CrashGuard.
std::string cgns_crash_message(const std::string& path);

/// Makes names for the children of one node: at most 32 bytes, with no slash, and no two alike.
class CgnsNames {
public:
    explicit CgnsNames(std::set<std::string> taken = {}) : taken_(std::move(taken)) {}
    std::string operator()(const std::string& wanted);

private:
    std::set<std::string> taken_;
    int clashes_ = 1;
};

}  // namespace gusset
