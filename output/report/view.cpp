#include "output/report/view.hpp"

#include "core/bytes.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "output/files/files.hpp"

namespace gusset::report {
namespace {

// The file is the signature, the CRC-32 of the rest, and the packed views.
constexpr std::string_view signature = "Gusset views 1\n";

}  // namespace

const std::vector<float>* View::field(std::string_view name) const {
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? nullptr : &fields[found - names.begin()];
}

void save_views(const std::string& path, const std::vector<View>& views) {
    const std::string bytes = pack(views);
    write_file(path, std::string(signature) + pack(checksum(bytes)) + bytes);
}

std::vector<View> load_views(const std::string& path) {
    const std::string contents = read_bytes(path);
    if (!contents.starts_with(signature)) refuse("{} is damaged or from a later release.", path);
    const std::string_view rest = std::string_view(contents).substr(signature.size());
    const std::string_view bytes = rest.substr(std::min(sizeof(uint32_t), rest.size()));
    if (!rest.starts_with(pack(checksum(bytes)))) refuse("{} is damaged.", path);
    return unpack<std::vector<View>>(bytes);
}

}  // namespace gusset::report
