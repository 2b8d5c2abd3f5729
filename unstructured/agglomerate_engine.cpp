#include "unstructured/agglomerate_engine.hpp"

#include "core/reduce.hpp"
#include "physics/shock_switch.hpp"

namespace gusset {
namespace {

using Face = CellGraph::Face;

/// Half the thickness [m] of a cell toward a normal: its volume over the area of the faces on that side.
double depth(std::span<const Face> faces, double volume, const Vec3& normal) {
    double ahead = 0, behind = 0;
    for (const Face& face : faces) {
        const double facing = dot(face.normal, normal);
        if (std::abs(facing) > 0.8) (facing > 0 ? ahead : behind) += face.area * std::abs(facing);
    }
    // A side on the axis has no area.
    const double area = ahead > 0 ? ahead : behind;
    return area > 0 ? 0.5 * volume / area : std::cbrt(volume);
}

/// The entry beyond the largest face that looks away from `normal`; the cell itself if there is none.
int behind(std::span<const Face> faces, const Vec3& normal) {
    int entry = faces.front().left;
    double most = -1;
    for (const Face& face : faces) {
        const double away = -dot(face.normal, normal);
        if (away > 0.8 && away * face.area > most) std::tie(most, entry) = std::pair(away * face.area, face.right);
    }
    return entry;
}

}  // namespace

AgglomerateEngine::AgglomerateEngine(const CellGraph& graph, const Layout& layout)
    : layout_(layout),
      cells_(graph.cell_count()),
      faces_(static_cast<int>(graph.inner.size())),
      metrics_(2 * layout.dimension + 1, faces_ + row_padding, 1.0) {
    const FacesByCell faces(graph);
    const auto depth_of = [&](int cell, const Vec3& normal) { return depth(faces[cell], graph.volumes[cell], normal); };
    for (int cell = 0; cell < cells_; ++cell) {
        for (const Face& face : faces[cell]) {
            const double near = depth_of(cell, face.normal),
                         far = face.right < cells_ ? depth_of(face.right, -face.normal) : near;
            neighbours_.push_back({face.right, near / (near + far) * face.area / graph.volumes[cell] * face.normal});
        }
        starts_.push_back(static_cast<int>(neighbours_.size()));
    }
    const int dimension = layout.dimension;
    for (int f = 0; f < faces_; ++f) {
        const auto& [left, right, normal, area] = graph.inner[f];
        left_.cells.push_back(left);
        right_.cells.push_back(right);
        left_.behind.push_back(behind(faces[left], normal));
        right_.behind.push_back(behind(faces[right], -normal));
        const double distance = std::min(depth_of(left, normal) + depth_of(right, -normal),
                                         2 * norm(graph.centres[right] - graph.centres[left]));
        metrics_[dimension][f] = area;
        for (int j = 0; j < dimension; ++j) {
            metrics_[j][f] = normal[j];
            metrics_[dimension + 1 + j][f] = distance * normal[j];
        }
    }
    for (const Face& face : graph.skin) {
        skin_depths_.push_back(depth_of(face.left, face.normal));
        skin_behind_.push_back(behind(faces[face.left], face.normal));
    }
    for (Side* side : {&left_, &right_}) {
        side->cells.resize(faces_ + row_padding);
        side->behind.resize(faces_ + row_padding);
        side->cell = side->far = Field(layout.primitives(), batch_size);
        side->gradient = Field(layout.viscous ? dimension * layout.primitives() : 0, batch_size);
        side->closure = Field(layout.closures(), batch_size);
    }
}

void AgglomerateEngine::write_gradients(const CellFields& fields) const {
    const int dimension = layout_.dimension, rows = layout_.primitives();
    for (int cell = 0; cell < cells_; ++cell) {
        for (int row = 0; row < rows; ++row) {
            const double* value = fields.primitive[row];
            Vec3 sum;
            for (int at = starts_[cell]; at < starts_[cell + 1]; ++at)
                sum += (value[neighbours_[at].entry] - value[cell]) * neighbours_[at].weight;
            fields.gradient[dimension * row][cell] = sum.x;
            fields.gradient[dimension * row + 1][cell] = sum.y;
            if (dimension == 3) fields.gradient[dimension * row + 2][cell] = sum.z;
        }
    }
}

void AgglomerateEngine::write_smoothness(ConstRows primitive, double* row) const {
    const double* pressure = primitive[Layout::pressure];
    for (int cell = 0; cell < cells_; ++cell) {
        double sum = 0;
        for (int at = starts_[cell]; at < starts_[cell + 1]; ++at) {
            const double difference = pressure[neighbours_[at].entry] - pressure[cell];
            sum += difference * difference;
        }
        row[cell] = sum;
    }
    assign(row, cells_, [&](int at) { return smoothness(load(pressure + at), load(row + at)); });
}

FaceLinks AgglomerateEngine::links_of(int first, int count) const {
    const ConstRows metric = metrics_.at(first);
    return {{count, metric, metric[layout_.dimension], metric.from(layout_.dimension + 1)},
            {0, &left_.cells[first]},
            {0, &right_.cells[first]}};
}

void AgglomerateEngine::for_each_faces(const std::function<void(const FaceLinks&)>& visit) const {
    for_each_batch(0, faces_, [&](int first, int count) { visit(links_of(first, count)); });
}

void AgglomerateEngine::add_fluxes(const CellFields& fields, Reconstruction& reconstruct, FaceFlux& flux) {
    const int rows = layout_.primitives();
    for_each_batch(0, faces_, [&](int first, int count) {
        auto [faces, left, right] = links_of(first, count);
        const auto side_of = [&](CellList cells, Side& side) {
            return FaceSide{{},
                            gather(fields.primitive, rows, cells, count, side.cell),
                            gather(fields.gradient, side.gradient.rows(), cells, count, side.gradient),
                            gather(fields.closure, side.closure.rows(), cells, count, side.closure)};
        };
        const auto far_of = [&](Side& side) {
            return gather(fields.primitive, reconstruct.order() == 2 ? rows : 0, {0, &side.behind[first]}, count,
                          side.far);
        };
        faces.left = side_of(left, left_);
        faces.right = side_of(right, right_);
        reconstruct({far_of(left_), faces.left.cell, faces.right.cell, far_of(right_)}, faces);
        add_flows(flux(faces), layout_.conserved(), left, right, count, fields.residual);
    });
}

}  // namespace gusset
