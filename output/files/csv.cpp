#include "output/files/csv.hpp"

#include "core/text.hpp"

#include <unistd.h>

#include <charconv>

namespace gusset {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();

bool starts_formula(std::string_view text) {
    return !text.empty() && std::string_view("=+-@\t\r ").find(text[0]) != std::string_view::npos;
}

/// Takes the header off the front of `text`.
std::vector<std::string> take_header(std::string_view& text) {
    std::vector<std::string> names(1);
    bool quoted = false;
    size_t at = 0;
    for (; at < text.size() && (quoted || text[at] != '\n'); ++at) {
        if (text[at] == '"') {
            if (!quoted && at > 0 && text[at - 1] == '"') names.back() += '"';
            quoted = !quoted;
        } else if (text[at] == ',' && !quoted) {
            names.emplace_back();
        } else {
            names.back() += text[at];
        }
    }
    text.remove_prefix(std::min(at + 1, text.size()));
    for (std::string& name : names) {
        if (name.starts_with('\'') && starts_formula(std::string_view(name).substr(1))) name.erase(0, 1);
    }
    return names;
}

std::vector<std::string> names_of(const Figures& row) {
    std::vector<std::string> names;
    for (const auto& figure : row) names.push_back(figure.first);
    return names;
}

}  // namespace

std::string csv_header(const std::vector<std::string>& names) {
    std::vector<std::string> cells;
    for (const std::string& name : names) {
        std::string cell = starts_formula(name) ? "'" : "";
        for (const char letter : name) cell.append(letter == '"' ? 2 : 1, letter);
        cells.push_back(cell.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : '"' + cell + '"');
    }
    return join(cells, ",") + "\n";
}

void append_csv_row(std::string& text, std::span<const double> values) {
    for (const double value : values) {
        char digits[32];
        // Whole numbers are written out, so that iteration 100000 is not 1e+05.
        const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);
        text.append(digits, whole ? std::to_chars(digits, std::end(digits), static_cast<int64_t>(value)).ptr
                                  : std::to_chars(digits, std::end(digits), value).ptr);
        text += ',';
    }
    if (!values.empty()) text.back() = '\n';
}

CsvColumns CsvColumns::read(const std::string& path) {
    if (access(path.c_str(), F_OK) != 0) return {};
    const std::string contents = read_text(path);
    std::string_view text = contents;
    CsvColumns table{take_header(text)};
    table.values.resize(table.names.size());
    for (size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
        std::string_view line = text.substr(0, end);
        if (line.empty()) continue;
        for (std::vector<double>& column : table.values) {
            const size_t length = std::min(line.find(','), line.size());
            double value = missing;
            std::from_chars(line.data(), line.data() + length, value);  // leaves NaN if there is no number
            column.push_back(value);
            line.remove_prefix(std::min(length + 1, line.size()));
        }
    }
    return table;
}

const std::vector<double>& CsvColumns::operator[](std::string_view name) const {
    static const std::vector<double> none;
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? none : values[found - names.begin()];
}

CsvLog::CsvLog(std::string path, int64_t last_iteration) : path_(std::move(path)) {
    const CsvColumns old = CsvColumns::read(path_);
    if (old.names.empty()) return;
    size_t rows = 0;
    while (rows < old.rows() && old.values[0][rows] <= static_cast<double>(last_iteration)) ++rows;
    rewrite(old, old.names, rows);
}

void CsvLog::rewrite(const CsvColumns& old, const std::vector<std::string>& names, size_t rows) const {
    std::vector<const std::vector<double>*> columns;
    for (const std::string& name : names) columns.push_back(&old[name]);
    std::string text = csv_header(names);
    std::vector<double> values(names.size());
    for (size_t row = 0; row < rows; ++row) {
        for (size_t n = 0; n < names.size(); ++n) values[n] = columns[n]->empty() ? missing : (*columns[n])[row];
        append_csv_row(text, values);
    }
    write_file(path_, text);
}

void CsvLog::append(const Figures& row) {
    if (!file_) {
        const std::vector<std::string> names = names_of(row);
        const CsvColumns old = CsvColumns::read(path_);
        if (old.names != names) rewrite(old, names, old.rows());
        file_.emplace(path_, OutputFile::Mode::append);
    }
    std::vector<double> values;
    for (const auto& figure : row) values.push_back(figure.second);
    std::string line;
    append_csv_row(line, values);
    file_->write(line);
}

void CsvLog::ensure_exists(const Figures& row) {
    if (access(path_.c_str(), F_OK) != 0) write_file(path_, csv_header(names_of(row)));
}

void CsvLog::sync() {
    if (file_) file_->sync();
}

}  // namespace gusset
