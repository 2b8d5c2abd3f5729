#pragma once

#include "mesh/formats/scanner.hpp"

namespace gusset {

/// Reads files of bracketed lists, as Fluent and OpenFOAM write them, in which a list's numbers may be binary. Errors
/// name the line.
class ListScanner {
public:
    /// `bytes` must outlive the scanner. With `comments`, those of C++ are passed over.
    ListScanner(std::string path, std::string_view bytes, bool comments)
        : path_(std::move(path)), bytes_(bytes), comments_(comments) {}

    /// The next character that is not blank; 0 at the end.
    char peek();
    bool take(char wanted);
    void expect(char wanted);
    /// Up to the next blank, bracket or semicolon, or between quotation marks; else one of those characters.
    std::string_view word();
    int64_t integer(int base = 10);
    double number();
    /// Refuses a count of more things, each of at least `size` bytes, than the rest of the file has room for.
    int fitting(int64_t count, int size) const;
    /// Passes the bracket that closes the present list.
    void close_list(char open = '(', char close = ')');
    /// Passes the next occurrence of `text`.
    void skip_past(std::string_view text);

    /// Binary numbers of `size` bytes, with nothing between them.
    int64_t binary_integer(int size) { return ByteScanner("", raw(size), swapped).integer(size); }
    double binary_number(int size) { return ByteScanner("", raw(size), swapped).real(size); }
    std::string_view raw(size_t size);

    [[noreturn]] void fail(const std::string& message) const;

    bool swapped = false;  ///< Whether binary numbers have their highest byte first.

private:
    [[noreturn]] void ends_early() const { fail("the file ends early. It may be truncated: copy or export it again."); }

    std::string path_;
    std::string_view bytes_;
    bool comments_;
    size_t at_ = 0;
};

/// For the number of a node, face or cell: one that is out of range stays so.
inline int clamped(int64_t number) {
    return static_cast<int>(std::clamp<int64_t>(number, -2, INT32_MAX - 2));
}

}  // namespace gusset
