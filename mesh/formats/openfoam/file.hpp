#pragma once

#include "mesh/formats/lists.hpp"
#include "mesh/zone.hpp"

#include <map>

namespace gusset {

/// One file of an OpenFOAM polyMesh: ASCII or binary, gzipped or not.
class FoamFile {
public:
    /// A named dictionary, such as a patch or a zone.
    struct Entry {
        std::string name;
        std::map<std::string, std::string> words;  ///< The first of each keyword's.
        std::vector<int> labels;                   ///< Its `cellLabels` or `faceLabels`.
    };

    /// `path` is without any ".gz".
    explicit FoamFile(const std::string& path);
    FoamFile(const FoamFile&) = delete;
    FoamFile& operator=(const FoamFile&) = delete;
    static bool exists(const std::string& path);

    // Each reads the file's list.
    std::vector<Vec3> points();
    std::vector<FaceNodes> faces();
    /// `most` bounds a list that is given as one repeated value.
    std::vector<int> labels(size_t most = 0);
    std::vector<Entry> entries();

private:
    Entry read_dictionary();
    /// Passes a list's count and its opening bracket, which an empty list may lack; false if it does.
    bool open_list(int& count, int least_bytes);

    std::string path_, bytes_;
    ListScanner text_;
    bool binary_ = false, compact_ = false;
    int label_size_ = 4, scalar_size_ = 8;  ///< [bytes]
};

}  // namespace gusset
