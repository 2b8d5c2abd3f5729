#include "output/files/files.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <filesystem>

namespace gusset {
namespace {

std::string folder_of(const std::string& path) {
    const std::string folder = std::filesystem::path(path).parent_path();
    return folder.empty() ? "." : folder;
}

/// EINVAL comes from file systems that have nothing to sync.
int sync_error(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
}

void sync_path(const std::string& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) cannot_write(path, errno);
    const int error = sync_error(descriptor);
    close(descriptor);
    if (error) cannot_write(path, error);
}

}  // namespace

OutputFile::OutputFile(std::string path, Mode mode)
    : path_(std::move(path)),
      descriptor_(
          open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | (mode == Mode::append ? O_APPEND : O_TRUNC), 0666)) {
    if (descriptor_ < 0) cannot_write(path_, errno);
}

OutputFile::~OutputFile() {
    close(descriptor_);
}

void OutputFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) cannot_write(path_, errno);
        if (written > 0) bytes.remove_prefix(written);
    }
}

void OutputFile::sync() {
    if (const int error = sync_error(descriptor_)) cannot_write(path_, error);
}

Draft::Draft(std::string final_path) : final_path_(std::move(final_path)), path_(path_for(final_path_)) {
    std::error_code error;
    std::filesystem::create_directories(folder_of(path_), error);
    if (error) cannot_write(folder_of(path_), error.value());
    unlink(path_.c_str());  // left by a run that was killed, if it is there at all
}

Draft::~Draft() {
    unlink(path_.c_str());
}

void Draft::publish(const std::string& keep_as) {
    sync_path(path_);
    if (!keep_as.empty() && rename(final_path_.c_str(), keep_as.c_str()) != 0 && errno != ENOENT) {
        cannot_write(keep_as, errno);
    }
    if (rename(path_.c_str(), final_path_.c_str()) != 0) cannot_write(final_path_, errno);
    sync_path(folder_of(final_path_));
}

void write_file(const std::string& path, std::string_view bytes) {
    Draft draft(path);
    OutputFile(draft.path(), OutputFile::Mode::replace).write(bytes);
    draft.publish();
}

uint32_t checksum(std::string_view bytes) {
    return static_cast<uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

uint32_t joined_checksum(uint32_t first, uint32_t second, int64_t length) {
    return static_cast<uint32_t>(crc32_combine(first, second, length));
}

std::string FileNames::operator()(std::string_view name) {
    size_t length = std::min<size_t>(name.size(), 120);
    while (length > 0 && length < name.size() && (name[length] & 0xC0) == 0x80) --length;  // whole UTF-8 characters
    std::string stem;
    for (const unsigned char letter : name.substr(0, length)) {
        const bool inner_mark = !stem.empty() && (letter == '-' || letter == '.' || letter == ' ');
        stem += std::isalnum(letter) || letter >= 0x80 || inner_mark ? static_cast<char>(letter) : '_';
    }
    if (stem.empty()) stem = "_";
    std::string result = stem;
    for (int copy = 2; !taken_.insert(lower_case(result)).second; ++copy) result = fmt::format("{}-{}", stem, copy);
    return result;
}

}  // namespace gusset
