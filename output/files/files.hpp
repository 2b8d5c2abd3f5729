#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>

namespace gusset {

/// An open file whose every fault is thrown, with the path and the system's reason.
class OutputFile {
public:
    enum class Mode { replace, append };

    OutputFile(std::string path, Mode mode);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    /// Returns once the contents are on the disk.
    void sync();

private:
    std::string path_;
    int descriptor_;
};

/// A file in the making. It is written under another name and takes its own only when whole and on the disk, so a
/// kill or a full disk at any moment leaves the earlier file of that name as it was.
class Draft {
public:
    /// Makes the file's folder if need be.
    explicit Draft(std::string final_path);
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    /// Removes a draft that was not published.
    ~Draft();

    static std::string path_for(const std::string& final_path) { return final_path + ".partial"; }
    const std::string& path() const { return path_; }
    /// The file that it replaces is renamed to `keep_as`, if that is given.
    void publish(const std::string& keep_as = "");

private:
    std::string final_path_, path_;
};

/// Writes a whole file through a Draft.
void write_file(const std::string& path, std::string_view bytes);

/// CRC-32.
uint32_t checksum(std::string_view bytes);
/// That of two runs of bytes, one after the other, from that of each and the length of the second.
uint32_t joined_checksum(uint32_t first, uint32_t second, int64_t length);

inline std::string_view bytes_of(std::span<const double> values) {
    return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

/// Turns users' names into file names that stay in their folder, mean nothing to a shell or a spreadsheet, and
/// differ from each other even where letter case does not count.
class FileNames {
public:
    std::string operator()(std::string_view name);

private:
    std::set<std::string> taken_;
};

}  // namespace gusset
