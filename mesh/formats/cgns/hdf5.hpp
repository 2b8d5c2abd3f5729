#pragma once

#include <cstdint>
#include <string>
#include <vector>

// What the CGNS library does not tell of the HDF5 file under it. Arrays are named by their `CgnsNode::path`.

namespace gusset {

/// Whether an array is stored so that a small part of it cannot be read without a large one.
bool is_compressed(const std::string& path, const std::string& array);

/// Makes room in a closed file for arrays that were added without their data, and returns where each starts [bytes].
/// Any rank may then write any part of them, as they are in memory. Throws InputError.
std::vector<int64_t> place_arrays(const std::string& path, const std::vector<std::string>& arrays);

}  // namespace gusset
