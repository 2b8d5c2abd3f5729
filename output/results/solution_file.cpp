#include "output/results/solution_file.hpp"

#include "core/bytes.hpp"
#include "output/files/csv.hpp"
#include "output/files/on_root.hpp"
#include "output/flow/fields.hpp"

#include <fstream>

namespace gusset {
namespace {

void copy_file(const std::string& from, const std::string& to) {
    std::ifstream source(from, std::ios::binary);
    OutputFile target(to, OutputFile::Mode::replace);
    std::string piece(size_t{1} << 18, '\0');
    while (source) {
        source.read(piece.data(), static_cast<std::streamsize>(piece.size()));
        target.write({piece.data(), static_cast<size_t>(source.gcount())});
    }
    if (!source.eof()) throw std::runtime_error(fmt::format("cannot read {}; --restart writes it again", from));
}

struct SurfaceRow {
    int number;
    std::array<double, 11> values;
};

/// On the root, the faces of these boundaries in the grid's order. Collective.
std::vector<SurfaceRow> gather_faces(std::span<const BoundaryLoads> boundaries, const Communicator& ranks) {
    std::vector<SurfaceRow> own, all;
    for (const BoundaryLoads& boundary : boundaries) {
        if (boundary.type == "periodic") continue;
        for (const FaceLoad& face : boundary.faces) {
            const Vec3 at = face.polygon.centre();
            own.push_back({face.number,
                           {at.x, at.y, at.z, face.area, face.pressure, face.temperature, face.shear.x, face.shear.y,
                            face.shear.z, face.heat_flux, face.y_plus}});
        }
    }
    ranks.collect(pack(own), [&](int /*rank*/, const std::string& bytes) {
        std::ranges::copy(unpack<std::vector<SurfaceRow>>(bytes), std::back_inserter(all));
    });
    std::ranges::sort(all, {}, &SurfaceRow::number);
    return all;
}

/// A patch that has faces without loads, as on an axis or a periodic side, gets no values.
void write_patch(CgnsSolutionWriter& writer, const CgnsPatch& patch, const std::vector<SurfaceRow>& rows) {
    constexpr int first_value = 4;
    std::vector<std::pair<std::string, std::vector<double>>> fields;
    for (const char* name :
         {"Pressure", "Temperature", "SkinFrictionX", "SkinFrictionY", "SkinFrictionZ", "HeatFlux", "YPlus"})
        fields.push_back({name, {}});
    for (const int face : patch.faces) {
        const auto row = std::ranges::lower_bound(rows, face, {}, &SurfaceRow::number);
        if (row == rows.end() || row->number != face) return;
        for (size_t k = 0; k < fields.size(); ++k) fields[k].second.push_back(row->values[first_value + k]);
    }
    writer.write(patch, fields);
}

std::string surface_text(const std::vector<SurfaceRow>& rows) {
    std::string text = "x,y,z,area,pressure,temperature,shear_x,shear_y,shear_z,heat_flux,y_plus\n";
    for (const SurfaceRow& row : rows) append_csv_row(text, row.values);
    return text;
}

}  // namespace

void write_solution(const std::string& path, const std::string& grid_file, const Snapshot& snapshot,
                    const CellOrder& order, const std::vector<CgnsPatch>& patches) {
    std::optional<Draft> draft;
    std::optional<CgnsSolutionWriter> writer;
    write_on_root(snapshot.ranks, [&] {
        draft.emplace(path);
        copy_file(grid_file, draft->path());
        writer.emplace(draft->path());
        if (snapshot.time > 0) writer->set_time(snapshot.time);
    });
    for_each_field(snapshot, [&](const std::string& name, const double* values) {
        const std::vector<double> whole = order.gather(values);
        write_on_root(snapshot.ranks, [&] { writer->write(name, whole); });
    });
    const std::vector<SurfaceRow> faces = gather_faces(snapshot.boundaries, snapshot.ranks);
    write_on_root(snapshot.ranks, [&] {
        for (const CgnsPatch& patch : patches) write_patch(*writer, patch, faces);
        if (snapshot.solids) {
            const SolidState solids = snapshot.solids();
            writer->write_solids(solids.mesh.grid, solids.mesh.connectivity, solids.temperature);
        }
        writer->close();
        draft->publish();
    });
}

std::vector<std::string> write_surfaces(const std::string& folder, const Snapshot& snapshot) {
    FileNames file_name;
    std::vector<std::string> files;
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        files.push_back(boundary.is_wall() ? "surfaces/" + file_name(boundary.name) + ".csv" : "");
        if (!boundary.is_wall()) continue;
        const std::vector<SurfaceRow> all = gather_faces({&boundary, 1}, snapshot.ranks);
        write_on_root(snapshot.ranks, [&] { write_file(folder + "/" + files.back(), surface_text(all)); });
    }
    return files;
}

}  // namespace gusset
