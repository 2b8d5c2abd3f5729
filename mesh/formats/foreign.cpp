// Formats that are not read, but that can be told, so that the refusal names them.
#include "core/error.hpp"
#include "mesh/formats/readers.hpp"

namespace gusset {
namespace {

struct Signature {
    std::string_view text;
    bool at_start;
    std::string_view format;
};

constexpr Signature signatures[] = {{"# vtk datafile", true, "a VTK"},
                                    {"<vtkfile", false, "a VTK"},
                                    {"facet normal", false, "an STL"},
                                    {"#!tdv", true, "a Tecplot"},
                                    {"variables", false, "a Tecplot"},
                                    {"begin bulk", false, "a Nastran"},
                                    {"*node", false, "an Abaqus"},
                                    {"cdf\x01", true, "an Exodus or NetCDF"},
                                    {"cdf\x02", true, "an Exodus or NetCDF"},
                                    {"meshversionformatted", false, "a Medit"},
                                    {"gambit neutral file", false, "a Gambit"},
                                    {"iso-10303", true, "a STEP"},
                                    {"pk\x03\x04", true, "a zip"}};

}  // namespace

void refuse_foreign_format(const std::string& path, std::string_view head) {
    for (const auto& [text, at_start, format] : signatures) {
        if (at_start ? head.starts_with(text) : head.find(text) != std::string_view::npos) refuse_format(path, format);
    }
}

void refuse_format(const std::string& path, std::string_view format) {
    constexpr const char* known = "Plot3D, GridPro, CGNS, Gmsh, SU2, UGRID, Fluent or OpenFOAM";
    if (format.empty()) refuse("{}: this is not a grid in a known format: {}.", path, known);
    refuse("{}: this is {} file, which Gusset does not read. Export the grid as {}.", path, format, known);
}

}  // namespace gusset
