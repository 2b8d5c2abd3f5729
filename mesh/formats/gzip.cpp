#include "mesh/formats/gzip.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

#include <zlib.h>

#include <filesystem>
#include <memory>

namespace gusset {

std::string read_unpacked(const std::string& path, size_t most) {
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
    if (!file || (gzdirect(file.get()) && most == std::string::npos)) return read_bytes(path);
    // The most regular grids pack some 30 times over. Far more is no grid, and could fill the memory.
    std::error_code no_size;
    const size_t limit = 200 * std::min<size_t>(std::filesystem::file_size(path, no_size), size_t{1} << 40) + (1 << 20);
    std::string bytes, piece(std::min<size_t>(most, 1 << 16), '\0');
    int count = 0, status = Z_OK;
    while (bytes.size() < most && (count = gzread(file.get(), piece.data(), piece.size())) > 0) {
        bytes.append(piece, 0, count);
        if (bytes.size() > limit)
            refuse("{}: it unpacks to over 200 times its size. If it is a grid, unpack it with gunzip first.", path);
    }
    gzerror(file.get(), &status);
    if (status == Z_ERRNO) return read_bytes(path);
    if (status != Z_OK && bytes.size() < most)
        refuse("{}: the compressed file is damaged or truncated. Copy it again.", path);
    return bytes;
}

}  // namespace gusset
