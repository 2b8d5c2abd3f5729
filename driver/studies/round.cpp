#include "driver/studies/round.hpp"

#include "core/bytes.hpp"
#include "core/text.hpp"
#include "output/files/files.hpp"

#include <filesystem>

namespace gusset {
namespace {

/// Whatever changes what is packed here, in a CellMesh too, needs a new version.
constexpr uint32_t version = 1;

std::string path_in(const std::string& folder) {
    return folder + "/checkpoints/adaptation.round";
}

/// Packs or unpacks.
template <class Archive, class AnyRound>
void archive_round(Archive& archive, AnyRound& round) {
    archive(round.own_grid, round.gas, round.mesh, round.start, round.cfl, round.blew_down);
}

}  // namespace

void Round::save(const std::string& folder) const {
    Packer packer;
    archive_round(packer, *this);
    packer(uint64_t{earlier.size()});
    for (const auto& [answer, iterations, seconds] : earlier) {
        packer(iterations, seconds, answer.cells, answer.iteration_errors);
        for (const auto& [path, value] : answer.figures) packer(path, value);
    }
    write_file(path_in(folder), pack(version, checksum(packer.bytes)) + packer.bytes);
}

std::optional<Round> Round::load(const std::string& folder) {
    const std::string path = path_in(folder);
    if (!std::filesystem::exists(path)) return {};
    const std::string bytes = read_bytes(path);
    std::array<uint32_t, 2> head{};
    if (bytes.size() >= sizeof head) head = unpack<decltype(head)>(bytes);
    if (head[0] == 0 || head[1] != checksum(std::string_view(bytes).substr(sizeof head)))
        refuse("{} is damaged. Run without --restart; `initial.solution` can start it from the last solution.cgns.",
               path);
    if (head[0] > version) refuse("{} is from a later release of Gusset; use that one.", path);
    Unpacker unpacker(std::string_view(bytes).substr(sizeof head));
    Round round;
    uint64_t count = 0;
    archive_round(unpacker, round);
    unpacker(count);
    round.earlier.resize(count);
    for (auto& [answer, iterations, seconds] : round.earlier) {
        unpacker(iterations, seconds, answer.cells, answer.iteration_errors);
        answer.figures.resize(answer.iteration_errors.size());
        for (auto& [figure, value] : answer.figures) unpacker(figure, value);
    }
    return round;
}

}  // namespace gusset
