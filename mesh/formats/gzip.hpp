#pragma once

#include <string>

namespace gusset {

/// A file's bytes, unpacked if it is gzipped; only the first `most` if there are more. Throws InputError.
std::string read_unpacked(const std::string& path, size_t most = std::string::npos);

inline bool is_gzipped(std::string_view bytes) {
    return bytes.starts_with("\x1F\x8B");
}

}  // namespace gusset
