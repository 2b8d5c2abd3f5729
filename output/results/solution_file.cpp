#include "output/results/solution_file.hpp"

#include "core/bytes.hpp"
#include "mesh/formats/cgns_writer.hpp"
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

std::string surface_text(std::vector<SurfaceRow> rows) {
    std::sort(rows.begin(), rows.end(), [](const SurfaceRow& a, const SurfaceRow& b) { return a.number < b.number; });
    std::string text = "x,y,z,area,pressure,temperature,shear_x,shear_y,shear_z,heat_flux,y_plus\n";
    for (const SurfaceRow& row : rows) append_csv_row(text, row.values);
    return text;
}

}  // namespace

void write_solution(const std::string& path, const std::string& grid_file, const Snapshot& snapshot,
                    const CellOrder& order) {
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
    write_on_root(snapshot.ranks, [&] {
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
        std::vector<SurfaceRow> own, all;
        for (const FaceLoad& face : boundary.faces) {
            const Vec3 at = face.polygon.centre();
            own.push_back({face.number,
                           {at.x, at.y, at.z, face.area, face.pressure, face.temperature, face.shear.x, face.shear.y,
                            face.shear.z, face.heat_flux, face.y_plus}});
        }
        snapshot.ranks.collect(pack(own), [&](int /*rank*/, const std::string& bytes) {
            const auto rows = unpack<std::vector<SurfaceRow>>(bytes);
            all.insert(all.end(), rows.begin(), rows.end());
        });
        write_on_root(snapshot.ranks, [&] { write_file(folder + "/" + files.back(), surface_text(std::move(all))); });
    }
    return files;
}

}  // namespace gusset
