#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace gusset {

/// The programs' exit statuses.
enum class Exit { done = 0, failed = 1, bad_input = 2, diverged = 3, stopped = 4 };

/// A fault in what the user gave. The message names the file, the place and the fix.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Throws an InputError with a formatted message.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> format, Args&&... args) {
    throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

/// Throws for a result that could not be written, with the reason that this `errno` stands for and the remedy.
[[noreturn]] void cannot_write(const std::string& path, int error);

/// `unknown flux "ldfs"; did you mean "ldfss"? Choices: ausm, ...`
std::string unknown_name(std::string_view kind, std::string_view name, std::vector<std::string> choices);

}  // namespace gusset
