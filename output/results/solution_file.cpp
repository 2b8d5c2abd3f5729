#include "output/results/solution_file.hpp"

#include "core/shared_file.hpp"
#include "output/files/csv.hpp"
#include "output/files/on_root.hpp"
#include "output/flow/fields.hpp"

#include <filesystem>

namespace gusset {
namespace {

/// Each rank copies a share. Collective.
void copy_file(const std::string& from, const std::string& to, const Communicator& ranks) {
    int64_t length = 0;
    ranks.on_root([&] {
        std::error_code fault;
        length = static_cast<int64_t>(std::filesystem::file_size(from, fault));
        if (fault) throw std::runtime_error(fmt::format("cannot read {}; --restart writes it again", from));
        const OutputFile empty(to, OutputFile::Mode::replace);
    });
    length = broadcast(ranks, length);
    SharedFile source(ranks, from, SharedFile::Mode::read), target(ranks, to, SharedFile::Mode::write);
    constexpr int64_t piece = 1 << 22;  // [bytes]
    for (int64_t start = 0; start < length; start += piece * ranks.size()) {
        const int64_t first = std::min(start + piece * ranks.rank(), length);
        target.write({{first, source.read(first, std::min(piece, length - first))}});
    }
    target.close();
}

/// Writes each rank's slab of every field into its place. Collective.
void fill_fields(const std::string& path, const std::vector<std::vector<FieldStretch>>& places,
                 const Snapshot& snapshot, const Route& order) {
    SharedFile file(snapshot.ranks, path, SharedFile::Mode::write);
    auto field = places.begin();
    for_each_field(snapshot, [&](const std::string& /*name*/, const double* values) {
        const std::vector<double> slab = order.store(values);
        std::vector<SharedFile::Piece> pieces;
        for (const FieldStretch& zone : *field++) {
            const int64_t first = std::max(zone.first_cell, order.first());
            const int64_t end = std::min(zone.first_cell + zone.cells, order.first() + order.size());
            if (first >= end) continue;
            pieces.push_back({zone.offset + (first - zone.first_cell) * int64_t{sizeof(double)},
                              bytes_of(std::span(slab).subspan(first - order.first(), end - first))});
        }
        file.write(pieces);
    });
    file.close();
}

struct SurfaceRow {
    int number;
    std::array<double, 11> values;
    WallAverages::Row means;
};

/// On the root, the faces of these boundaries in the grid's order. Collective.
std::vector<SurfaceRow> gather_faces(std::span<const BoundaryLoads> boundaries, const Communicator& ranks,
                                     const WallAverages* averages = nullptr) {
    std::vector<SurfaceRow> own;
    for (const BoundaryLoads& boundary : boundaries) {
        if (boundary.type == "periodic") continue;
        for (const FaceLoad& face : boundary.faces) {
            const Vec3 at = face.polygon.centre();
            own.push_back({face.number,
                           {at.x, at.y, at.z, face.area, face.pressure, face.temperature, face.shear.x, face.shear.y,
                            face.shear.z, face.heat_flux, face.y_plus},
                           averages ? averages->of(face) : WallAverages::Row{}});
        }
    }
    std::vector<SurfaceRow> all = gather(ranks, std::move(own));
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

std::string surface_text(const std::vector<SurfaceRow>& rows, bool with_means) {
    std::string text = fmt::format("x,y,z,area,pressure,temperature,shear_x,shear_y,shear_z,heat_flux,y_plus{}{}\n",
                                   with_means ? "," : "", with_means ? WallAverages::columns : "");
    std::vector<double> values;
    for (const SurfaceRow& row : rows) {
        values.assign(row.values.begin(), row.values.end());
        if (with_means) values.insert(values.end(), row.means.begin(), row.means.end());
        append_csv_row(text, values);
    }
    return text;
}

}  // namespace

void write_solution(const std::string& path, const std::string& grid_file, const Snapshot& snapshot, const Route& order,
                    const std::vector<CgnsPatch>& patches) {
    const Communicator& ranks = snapshot.ranks;
    std::optional<Draft> draft;
    write_on_root(ranks, [&] { draft.emplace(path); });
    write_together([&] { copy_file(grid_file, Draft::path_for(path), ranks); });
    const std::vector<std::string> names = field_names(snapshot);
    const std::vector<SurfaceRow> faces = gather_faces(snapshot.boundaries, ranks);
    std::vector<std::vector<FieldStretch>> places;
    write_on_root(ranks, [&] {
        CgnsSolutionWriter writer(draft->path());
        if (snapshot.time > 0) writer.set_time(snapshot.time);
        for (const std::string& name : names) writer.reserve(name);
        for (const CgnsPatch& patch : patches) write_patch(writer, patch, faces);
        if (snapshot.solids) {
            const SolidState solids = snapshot.solids();
            writer.write_solids(solids.mesh.grid, solids.mesh.connectivity, solids.temperature);
        }
        places = writer.close();
    });
    write_together([&] { fill_fields(Draft::path_for(path), broadcast(ranks, places), snapshot, order); });
    write_on_root(ranks, [&] { draft->publish(); });
}

std::vector<std::string> write_surfaces(const std::string& folder, const Snapshot& snapshot,
                                        const WallAverages* averages) {
    FileNames file_name;
    std::vector<std::string> files;
    for (const BoundaryLoads& boundary : snapshot.boundaries) {
        files.push_back(boundary.is_wall() ? "surfaces/" + file_name(boundary.name) + ".csv" : "");
        if (!boundary.is_wall()) continue;
        const std::vector<SurfaceRow> all = gather_faces({&boundary, 1}, snapshot.ranks, averages);
        write_on_root(snapshot.ranks,
                      [&] { write_file(folder + "/" + files.back(), surface_text(all, averages != nullptr)); });
    }
    return files;
}

}  // namespace gusset
