#include "gridtools/patch/patch.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "gridtools/connect/contacts.hpp"
#include "gridtools/connect/match.hpp"
#include "gridtools/patch/overlay/images.hpp"
#include "gridtools/patch/sew.hpp"
#include "gridtools/patch/zip/steps.hpp"
#include "gridtools/patch/zip/zip.hpp"

namespace gusset {
namespace {

/// Patches in steps, each of which makes a new grid, so that the caller's is untouched if one fails.
class Patcher {
public:
    Patcher(const Grid& grid, const Connectivity& connectivity, const PatchOptions& options)
        : grid_(&grid), connectivity_(&connectivity), options_(options) {}

    bool done() const { return connectivity_->mismatched_interfaces == 0; }
    /// Returns whether any seam was zipped.
    bool zip(bool last_resort);
    /// Zips the seams at steps whose edges lie between the grid lines of the larger side.
    void zip_steps();
    /// All that is still mismatched, or only where blocks and the patches between them meet.
    std::vector<int> seam_faces(bool between_blocks) const;
    /// Each returns the outer face where it failed, or -1.
    int overlay(Seam seam);
    int overlay_periodic(const std::vector<int>& faces, const Motion& motion);
    bool changed() const { return grid_ == &new_grid_; }
    [[noreturn]] void give_up(int face, const char* why) const;
    /// With `leaves_seams`, mismatched interfaces are no fault.
    PatchReport finish(Grid& grid, Connectivity& connectivity, bool leaves_seams = false);

private:
    void apply(const Site& site, std::vector<Replacement> replacements);
    bool is_of_blocks(int face) const;
    int apply_overlay(const Site& site, std::variant<Replacement, int> outcome);

    const Grid* grid_;
    const Connectivity* connectivity_;
    const PatchOptions& options_;
    Grid new_grid_;
    Connectivity new_connectivity_;
    PatchReport report_;
};

void Patcher::apply(const Site& site, std::vector<Replacement> replacements) {
    new_grid_ = sew(site, std::move(replacements), options_.layers, report_);
    new_connectivity_ = match_faces(new_grid_, options_.keep_apart);
    mark_mismatches(new_grid_, new_connectivity_, options_.keep_apart);
    grid_ = &new_grid_;
    connectivity_ = &new_connectivity_;
}

bool Patcher::zip(bool last_resort) {
    const Site site(*grid_, *connectivity_);
    std::vector<Replacement> zipped = zip_seams(site, *connectivity_, options_.layers, last_resort);
    if (zipped.empty()) return false;
    apply(site, std::move(zipped));
    return true;
}

void Patcher::zip_steps() {
    std::optional<AlignedSteps> aligned = align_steps(Site(*grid_, *connectivity_));
    if (!aligned) return;
    Connectivity connectivity = match_faces(aligned->grid, options_.keep_apart);
    mark_mismatches(aligned->grid, connectivity, options_.keep_apart);
    const Site site(aligned->grid, connectivity);
    std::vector<Replacement> zipped = zip_seams(site, connectivity, options_.layers, false, aligned->beyond);
    if (!zipped.empty()) apply(site, std::move(zipped));
}

bool Patcher::is_of_blocks(int face) const {
    const auto zone = connectivity_->faces[face].owner - std::ssize(grid_->blocks);
    return zone < 0 || std::ranges::count(report_.patches, grid_->zones[zone].name, &PatchReport::Patch::zone) > 0;
}

std::vector<int> Patcher::seam_faces(bool between_blocks) const {
    std::vector<int> all, chosen;
    for (int face = 0; face < std::ssize(connectivity_->faces); ++face) {
        if (connectivity_->faces[face].kind == OuterFace::Kind::mismatched) all.push_back(face);
    }
    const auto of_blocks = std::bind_front(&Patcher::is_of_blocks, this);
    if (!between_blocks || std::ranges::all_of(all, of_blocks)) return all;
    if (std::ranges::none_of(all, of_blocks)) return {};
    for (const Contact& contact : find_contacts(*grid_, *connectivity_)) {
        if (of_blocks(contact.first) && of_blocks(contact.second))
            chosen.insert(chosen.end(), {contact.first, contact.second});
    }
    std::ranges::sort(chosen);
    chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
    return chosen;
}

int Patcher::overlay(Seam seam) {
    if (seam.faces.empty()) return -1;
    seam.of_zones = seam.polyhedra || !std::ranges::all_of(seam.faces, std::bind_front(&Patcher::is_of_blocks, this));
    if (!seam.of_zones) {
        const Site site(*grid_, *connectivity_);
        return apply_overlay(site, overlay_seam(site, seam));
    }
    std::vector<Contact> contacts = find_contacts(*grid_, *connectivity_);
    std::erase_if(contacts, [&](const Contact& pair) {
        return !seam.polyhedra && is_of_blocks(pair.first) && is_of_blocks(pair.second);
    });
    Grid grid = *grid_;
    Connectivity connectivity = *connectivity_;
    seam.settled = settle_nodes(grid, connectivity, contacts);
    const Site site(grid, connectivity);
    return apply_overlay(site, overlay_seam(site, seam));
}

int Patcher::overlay_periodic(const std::vector<int>& faces, const Motion& motion) {
    const Site site(*grid_, *connectivity_);
    return apply_overlay(site, overlay_images(site, faces, motion));
}

int Patcher::apply_overlay(const Site& site, std::variant<Replacement, int> outcome) {
    if (const int* fault = std::get_if<int>(&outcome)) return *fault;
    if (std::get<Replacement>(outcome).removed.empty() && std::get<Replacement>(outcome).seam.empty()) return -1;
    std::vector<Replacement> replacements;
    replacements.push_back(std::get<Replacement>(std::move(outcome)));
    apply(site, std::move(replacements));
    return -1;
}

void Patcher::give_up(int face, const char* why) const {
    const std::vector<OuterFace>& faces = connectivity_->faces;
    std::string sides = connectivity_->names[faces[face].name];
    for (const Contact& contact : find_contacts(*grid_, *connectivity_)) {
        if (contact.first != face && contact.second != face) continue;
        sides += " and " + connectivity_->names[faces[contact.first + contact.second - face].name];
        break;
    }
    refuse(
        "{}: cannot patch {} at {}, by {}: {}. Give the two sides more nearly the same grid lines there, or set "
        "grid.interfaces to interpolate.",
        grid_->source, sides, describe_point(faces[face].polygon.centre()),
        grid_->describe_cell(grid_->whole_number(faces[face].cell)), why);
}

PatchReport Patcher::finish(Grid& grid, Connectivity& connectivity, bool leaves_seams) {
    // The new grid was connected from its points alone, so a hole shows as a face that was never given a name.
    const std::vector<std::string>& old_names = connectivity.names;
    std::vector<bool> known;
    for (const std::string& name : connectivity_->names)
        known.push_back(std::find(old_names.begin(), old_names.end(), name) != old_names.end());
    for (int number = 0; number < std::ssize(connectivity_->faces); ++number) {
        const OuterFace& face = connectivity_->faces[number];
        if ((face.kind == OuterFace::Kind::mismatched && !leaves_seams) ||
            (face.kind == OuterFace::Kind::boundary && !known[face.name]))
            give_up(number, "the patch is not watertight");
    }
    std::erase_if(report_.patches, [&](PatchReport::Patch& patch) {
        const auto zone = std::find_if(new_grid_.zones.begin(), new_grid_.zones.end(),
                                       [&](const Zone& each) { return each.name == patch.zone; });
        if (zone == new_grid_.zones.end()) return true;
        for (CellType type : zone->types) ++patch.cells[static_cast<int>(type)];
        patch.quality = measure_quality(*zone);
        return false;
    });
    grid = std::move(new_grid_);
    connectivity = std::move(new_connectivity_);
    return std::move(report_);
}

}  // namespace

std::string PatchReport::text() const {
    if (patches.empty()) return "Every interface matches: nothing to patch.\n";
    std::string text;
    for (const Patch& patch : patches) {
        std::vector<std::string> counts;
        for (int type = static_cast<int>(patch.cells.size()) - 1; type >= 0; --type) {
            if (patch.cells[type] > 0)
                counts.push_back(fmt::format("{} {}", patch.cells[type], shape_of(static_cast<CellType>(type)).name));
        }
        text +=
            fmt::format("{}: {} {}\n  cut {} cells{}; put in {}\n{}", patch.zone, patch.method, join(patch.sides, ", "),
                        patch.cells_removed, patch.layers ? fmt::format(", up to {} deep", patch.layers) : "",
                        join(counts, ", "), patch.quality.text());
    }
    if (standard_cells_fold)
        text += "warning: standard cells would fold at a seam, so the cells there were kept whole, as polyhedra.\n";
    if (ledges > 0) {
        text += fmt::format(
            "warning: {} small ledges are left on a curved wall, whose facets differ between the two sides by "
            "more than the first cell's height. Give both sides the same nodes along that wall.\n",
            ledges);
    }
    return text;
}

PatchReport patch(Grid& grid, Connectivity& connectivity, const PatchOptions& options) {
    if (options.layers < 1) refuse("a patch needs at least 1 layer of cells on each side, not {}.", options.layers);
    Patcher patcher(grid, connectivity, options);
    if (patcher.done()) return {};
    patcher.zip(false);
    if (!patcher.done()) patcher.zip_steps();
    const bool polyhedra = options.polyhedra || !std::ranges::all_of(grid.zones, &Zone::has_only_standard_cells);
    int fault = patcher.overlay({patcher.seam_faces(polyhedra)});
    if (fault >= 0 && patcher.zip(true)) fault = patcher.overlay({patcher.seam_faces(polyhedra)});
    const bool folds = fault >= 0 || (!polyhedra && !patcher.done());
    // Overlaps that were too small to count beside whole faces may be left between their pieces, for a further round.
    for (int round = 0; round < 3 && !patcher.done() && (round == 0 || fault < 0); ++round)
        fault = patcher.overlay({patcher.seam_faces(false), true});
    if (fault >= 0) patcher.give_up(fault, "every way of filling the seam folds a cell");
    PatchReport report = patcher.finish(grid, connectivity);
    report.standard_cells_fold = folds;
    return report;
}

PatchReport patch_periodic(Grid& grid, Connectivity& connectivity, const std::vector<int>& faces, const Motion& motion,
                           const PatchOptions& options) {
    Patcher patcher(grid, connectivity, options);
    if (const int fault = patcher.overlay_periodic(faces, motion); fault >= 0)
        patcher.give_up(fault, "it cannot be divided to match its periodic image");
    return patcher.changed() ? patcher.finish(grid, connectivity, connectivity.mismatched_interfaces > 0)
                             : PatchReport{};
}

}  // namespace gusset
