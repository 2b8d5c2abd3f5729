// An OpenFOAM polyMesh: points, faces, the cells on their two sides, and the patches and zones that name them.

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/formats/openfoam/file.hpp"
#include "mesh/formats/openfoam/thin.hpp"
#include "mesh/formats/readers.hpp"

#include <filesystem>

namespace gusset {
namespace {

namespace files = std::filesystem;

/// `path` is a case, its `constant` or a time, the polyMesh itself, or a file in any of them.
std::string find_poly_mesh(const std::string& path, Declarations& declared) {
    std::error_code ignored;
    const files::path folder = files::is_directory(path, ignored) ? files::path(path) : files::path(path).parent_path();
    for (const files::path& place : {folder, folder / "polyMesh"}) {
        if (FoamFile::exists(place / "faces")) return place / "";
    }
    if (!FoamFile::exists(folder / "constant/polyMesh/faces")) {
        refuse(
            "{}: this is neither a grid file nor an OpenFOAM case with a constant/polyMesh/faces. If it is a case, "
            "make "
            "its mesh first, and reconstruct it if it is decomposed.",
            path);
    }
    std::pair<double, std::string> latest;
    for (const files::directory_entry& entry : files::directory_iterator(folder / ".", ignored)) {
        const std::string name = entry.path().filename();
        const std::optional<double> time = parse_number(name);
        if (time && FoamFile::exists(entry.path() / "polyMesh/points") &&
            (latest.second.empty() || *time > latest.first))
            latest = {*time, name};
    }
    if (!latest.second.empty()) {
        declared.ignored.push_back(
            fmt::format("its mesh in constant/ is read, not the later one in {0}/. For that one, name the folder {0}, "
                        "or mesh with -overwrite.",
                        latest.second));
    }
    return folder / "constant/polyMesh/";
}

void read_cells(const std::string& folder, FaceMesh& mesh) {
    mesh.points = FoamFile(folder + "points").points();
    mesh.faces = FoamFile(folder + "faces").faces();
    mesh.sides.resize(mesh.faces.size());
    int cells = 0;
    for (const int side : {0, 1}) {
        const std::string path = folder + (side ? "neighbour" : "owner");
        const std::vector<int> labels = FoamFile(path).labels(mesh.faces.size());
        if (side ? labels.size() > mesh.faces.size() : labels.size() != mesh.faces.size())
            refuse("{}: it has {} entries for {} faces. The files are of different meshes: write them again.", path,
                   labels.size(), mesh.faces.size());
        for (size_t face = 0; face < labels.size(); ++face) {
            if (labels[face] < -side || labels[face] >= std::ssize(mesh.faces))
                refuse("{}: entry {} is {}, which is no cell. The file is damaged: write the mesh again.", path,
                       face + 1, labels[face]);
            mesh.sides[face].cells[side] = labels[face];
            cells = std::max(cells, labels[face] + 1);
        }
    }
    mesh.zone_of_cell.assign(cells, 0);
    mesh.zone_names = {""};
    mesh.check_numbers(folder);
}

/// Returns each patch's type.
std::vector<std::string> read_patches(const std::string& path, FaceMesh& mesh, Declarations& declared) {
    std::vector<std::string> types;
    for (FoamFile::Entry& patch : FoamFile(path).entries()) {
        const double first = parse_number(patch.words["startFace"]).value_or(-1),
                     count = parse_number(patch.words["nFaces"]).value_or(-1);
        if (first < 0 || count < 0 || first + count > static_cast<double>(mesh.faces.size()))
            refuse(R"({}: the startFace and nFaces of "{}" do not fit the {} faces. Write the mesh again.)", path,
                   patch.name, mesh.faces.size());
        for (auto face = static_cast<size_t>(first); face < static_cast<size_t>(first + count); ++face)
            mesh.sides[face].name = static_cast<int>(mesh.names.size());
        mesh.names.push_back(patch.name);
        const std::string& type = types.emplace_back(count > 0 ? patch.words["type"] : "");
        if (type == "wall" || type == "mappedWall") declared.walls.insert(patch.name);
        if (type.starts_with("cyclic")) declared.periodicity = fmt::format(R"(its {} patch "{}")", type, patch.name);
        if (type.starts_with("processor"))
            refuse("{}: this is one part of a decomposed mesh. Run reconstructParMesh, and name the whole case.", path);
    }
    return types;
}

/// A cell or an inner face that is in several zones goes to the first.
void read_zones(const std::string& folder, FaceMesh& mesh, Declarations& declared) {
    for (const bool of_cells : {true, false}) {
        const std::string path = folder + (of_cells ? "cellZones" : "faceZones");
        if (!FoamFile::exists(path)) continue;
        std::vector<std::string>& names = of_cells ? mesh.zone_names : mesh.names;
        for (const FoamFile::Entry& zone : FoamFile(path).entries()) {
            for (const int label : zone.labels) {
                if (label < 0 || label >= (of_cells ? mesh.zone_of_cell.size() : mesh.faces.size()))
                    refuse(
                        R"({}: "{}" lists {}, which is not in the mesh. Remove the file if it is from an earlier one.)",
                        path, zone.name, label);
                int& owner = of_cells ? mesh.zone_of_cell[label] : mesh.sides[label].name;
                if (owner == (of_cells ? 0 : -1)) owner = static_cast<int>(names.size());
            }
            names.push_back(zone.name);
            if (of_cells) note_if_solid(zone.name, declared);
        }
    }
}

}  // namespace

Grid read_openfoam(const std::string& path) {
    Declarations declared;
    const std::string folder = find_poly_mesh(path, declared);
    FaceMesh mesh;
    read_cells(folder, mesh);
    const std::vector<std::string> types = read_patches(folder + "boundary", mesh, declared);
    read_zones(folder, mesh, declared);
    std::set<int> empty, wedge;
    for (int patch = 0; patch < std::ssize(types); ++patch) {
        if (types[patch] == "empty") empty.insert(patch);
        if (types[patch] == "wedge") wedge.insert(patch);
    }
    declared.wedge = declared.axisymmetric = wedge.size() == 2 && flatten_wedge(mesh, *wedge.begin(), *wedge.rbegin());
    if (!declared.wedge && (!wedge.empty() || (!empty.empty() && !flatten_slab(mesh, empty)))) {
        declared.ignored.emplace_back(
            "it is read as 3-D, since it is not one cell thick between two wedge patches, or between empty ones that "
            "are "
            "normal to x, y or z. Give those patches a `symmetry` entry.");
    }
    Grid grid = assemble_grid(path, std::move(mesh));
    grid.declared = std::move(declared);
    return grid;
}

}  // namespace gusset
