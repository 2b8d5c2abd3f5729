#include "core/error.hpp"

#include "core/text.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <numeric>

namespace gusset {
namespace {

/// Levenshtein distance.
size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), size_t{0});
    for (char letter : a) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b.size(); ++j) {
            const size_t replaced = diagonal + (letter == b[j] ? 0 : 1);
            diagonal = std::exchange(row[j + 1], std::min({replaced, row[j] + 1, row[j + 1] + 1}));
        }
    }
    return row.back();
}

}  // namespace

std::string unknown_name(std::string_view kind, std::string_view name, std::vector<std::string> choices) {
    std::sort(choices.begin(), choices.end());
    choices.erase(std::unique(choices.begin(), choices.end()), choices.end());
    const std::string typed = lower_case(name.substr(0, 80));
    const std::string* closest = nullptr;
    size_t shortest = 2 + typed.size() / 4;
    for (const std::string& choice : choices) {
        const size_t distance = edit_distance(typed, lower_case(choice));
        if (distance < shortest) {
            shortest = distance;
            closest = &choice;
        }
    }
    std::string message = fmt::format("unknown {} \"{}\"", kind, name.substr(0, 80));
    message += closest ? fmt::format("; did you mean \"{}\"?", *closest) : ".";
    constexpr size_t most_listed = 40;
    if (choices.size() > most_listed) {
        choices.resize(most_listed);
        choices.emplace_back("...");
    }
    return choices.empty() ? message : message + " Choices: " + join(choices, ", ");
}

void cannot_write(const std::string& path, int error) {
    const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
    throw std::runtime_error(fmt::format("cannot write {}: {}. {}", path, std::strerror(error),
                                         full ? "The earlier files are whole: make room, then go on with --restart."
                                              : "Choose a folder that you can write to with -o."));
}

}  // namespace gusset
