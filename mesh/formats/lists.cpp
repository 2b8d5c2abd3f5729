#include "mesh/formats/lists.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

#include <charconv>

namespace gusset {
namespace {

bool is_blank(char letter) {
    return static_cast<unsigned char>(letter) <= ' ';
}

bool ends_word(char letter) {
    return is_blank(letter) || letter == '(' || letter == ')' || letter == '{' || letter == '}' || letter == ';' ||
           letter == '"';
}

}  // namespace

char ListScanner::peek() {
    while (at_ < bytes_.size()) {
        if (is_blank(bytes_[at_])) {
            ++at_;
        } else if (comments_ && bytes_.substr(at_, 2) == "//") {
            at_ = std::min(bytes_.find('\n', at_), bytes_.size());
        } else if (comments_ && bytes_.substr(at_, 2) == "/*") {
            at_ += 2;
            skip_past("*/");
        } else {
            return bytes_[at_];
        }
    }
    return 0;
}

bool ListScanner::take(char wanted) {
    if (!peek()) ends_early();
    if (bytes_[at_] != wanted) return false;
    ++at_;
    return true;
}

void ListScanner::expect(char wanted) {
    if (!take(wanted))
        fail(fmt::format(R"(expected "{}", but found "{}". The file may be damaged.)", wanted, word().substr(0, 40)));
}

std::string_view ListScanner::word() {
    if (!peek()) ends_early();
    const size_t start = at_++;
    if (bytes_[start] == '"') {
        while (at_ < bytes_.size() && bytes_[at_] != '"') at_ += bytes_[at_] == '\\' ? 2 : 1;
        if (at_ >= bytes_.size()) at_ = bytes_.size(), ends_early();
        return bytes_.substr(start + 1, at_++ - start - 1);
    }
    // Scheme writes a character as #\( and the like.
    if (bytes_.substr(start, 2) == "#\\") at_ = std::min(start + 3, bytes_.size());
    while (!ends_word(bytes_[start]) && at_ < bytes_.size() && !ends_word(bytes_[at_])) ++at_;
    return bytes_.substr(start, at_ - start);
}

int64_t ListScanner::integer(int base) {
    const std::string_view text = word();
    int64_t value = 0;
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    if (fault != std::errc() || end != text.data() + text.size() || value > INT32_MAX || value < INT32_MIN)
        fail(fmt::format(R"(expected a whole number, but found "{}". The file may be damaged.)", text.substr(0, 40)));
    return value;
}

double ListScanner::number() {
    const std::string_view text = word();
    const std::optional<double> value = parse_number(text);
    if (!value)
        fail(fmt::format(R"(expected a finite number, but found "{}". The file may be damaged.)", text.substr(0, 40)));
    return *value;
}

int ListScanner::fitting(int64_t count, int size) const {
    if (count < 0 || count > INT32_MAX || count * size > static_cast<int64_t>(bytes_.size() - at_)) {
        fail(fmt::format("{} entries cannot fit in the {} bytes that follow. The file may be truncated.", count,
                         bytes_.size() - at_));
    }
    return static_cast<int>(count);
}

void ListScanner::close_list(char open, char close) {
    for (int64_t depth = 1; depth > 0; word()) depth += peek() == open ? 1 : peek() == close ? -1 : 0;
}

void ListScanner::skip_past(std::string_view text) {
    const size_t found = bytes_.find(text, at_);
    if (found == std::string_view::npos) ends_early();
    at_ = found + text.size();
}

std::string_view ListScanner::raw(size_t size) {
    if (size > bytes_.size() - at_) ends_early();
    at_ += size;
    return bytes_.substr(at_ - size, size);
}

void ListScanner::fail(const std::string& message) const {
    refuse("{}:{}: {}", path_, 1 + std::ranges::count(bytes_.substr(0, at_), '\n'), message);
}

}  // namespace gusset
