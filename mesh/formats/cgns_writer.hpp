#pragma once

#include "mesh/spread/rind.hpp"

#include <memory>
#include <string>
#include <vector>

namespace gusset {

class CgnsFile;
class CgnsNode;
struct Connectivity;

/// One boundary condition's node in a file.
struct CgnsPatch {
    int owner;  ///< As in OuterFace.
    std::string name;
    std::vector<int> faces;  ///< In Connectivity::faces, in the file's order.
};

/// Writes CGNS/HDF5 with boundaries and connectivity, stamped with Gusset's format version. Reading it back gives
/// the same cells in the same order, and the same boundary names, which are taken from `connectivity`.
std::vector<CgnsPatch> write_cgns(const std::string& path, const Grid& grid, const Connectivity& connectivity);

/// The same on all ranks together, each of which writes a share of the points and cells. The grid and its connectivity
/// are the root's, as is the result. The file is the same on any number of ranks.
std::vector<CgnsPatch> write_cgns(const std::string& path, const Grid& grid, const Connectivity& connectivity,
                                  JoinedCells cells, const Communicator& ranks);

/// Some of a field's values that lie together in a file: one zone's.
struct FieldStretch {
    int64_t first_cell, cells;
    int64_t offset;  ///< [bytes]
};

/// Adds cell-centred fields to a file that write_cgns wrote, one field at a time, without loading its grid.
class CgnsSolutionWriter {
public:
    explicit CgnsSolutionWriter(const std::string& path);
    ~CgnsSolutionWriter();
    /// `values` holds every cell of the grid, in its order.
    void write(const std::string& name, const std::vector<double>& values);
    /// Adds a field whose values are written once the file is closed.
    void reserve(const std::string& name);
    /// Gives a patch's faces named values, each in the patch's order.
    void write(const CgnsPatch& patch, const std::vector<std::pair<std::string, std::vector<double>>>& fields);
    /// Adds a second base, with the solids' grid and each of its cells' temperature [K].
    void write_solids(const Grid& grid, const Connectivity& connectivity, const std::vector<double>& temperature);
    /// Stamps the solution with its physical time [s].
    void set_time(double time);
    /// Throws if the file could not be completed. Returns where the values of each reserved field go.
    std::vector<std::vector<FieldStretch>> close();

private:
    /// With null `values`, returns the paths of the arrays.
    std::vector<std::string> add_field(const std::string& name, const double* values);

    std::string path_;
    std::vector<std::string> reserved_;  ///< Field by field, zone by zone.
    std::unique_ptr<CgnsFile> file_;
    std::vector<CgnsNode> zones_;
    std::vector<std::string> fields_;
};

/// The names of the cell-centred fields that every zone of a CGNS file has.
std::vector<std::string> cgns_field_names(const std::string& path);

/// One of those fields, in SI and in the cell order of `read_grid(path)`, for all cells or a run. If its units cannot
/// be known, an empty `doubt` gets the reason. Throws InputError.
std::vector<double> read_cgns_field(const std::string& path, const std::string& name, std::string* doubt = nullptr,
                                    int64_t first_cell = 0, int64_t end_cell = std::numeric_limits<int64_t>::max());
/// Several, for one opening of the file.
std::vector<std::vector<double>> read_cgns_fields(const std::string& path, const std::vector<std::string>& names,
                                                  std::string* doubt, int64_t first_cell, int64_t end_cell);

/// "CGNS 3.4 (grid format 1)", for --version.
std::string cgns_versions();

}  // namespace gusset
