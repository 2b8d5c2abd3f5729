#include "core/csv.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

#include <algorithm>

namespace gusset {
namespace {

/// Trimmed and unquoted, without the empty ones that spreadsheets leave at the end.
std::vector<std::string> cells_of(std::string_view line, char separator) {
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (char letter : line) {
        if (letter == '"') {
            quoted = !quoted;
        } else if (letter != separator || quoted) {
            cells.back() += letter;
        } else if (separator != ' ' || !cells.back().empty()) {
            cells.emplace_back();
        }
    }
    for (std::string& cell : cells) cell = std::string(trim(cell));
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return cells;
}

std::optional<double> number_in(std::string cell) {
    if (std::count(cell.begin(), cell.end(), ',') == 1 && cell.find('.') == std::string::npos)
        cell[cell.find(',')] = '.';
    if (cell.starts_with("\xE2\x88\x92")) cell.replace(0, 3, "-");  // the typographic minus
    return parse_number(cell);
}

char separator_of(std::string_view line) {
    for (char candidate : {';', '\t', '|'}) {
        if (line.find(candidate) != std::string_view::npos) return candidate;
    }
    const std::vector<std::string> words = cells_of(line, ' ');
    const bool spaced = words.size() > 1 && std::all_of(words.begin(), words.end(), [](const std::string& word) {
                            return !word.ends_with(',') && number_in(word);
                        });
    return spaced ? ' ' : ',';
}

bool is_blank(std::string_view line) {
    return line.find_first_not_of(" \t,;|\"") == std::string_view::npos;
}

/// Not a spreadsheet's #DIV/0!, #NAME? or #N/A, which stand where a number should.
bool is_comment(std::string_view line) {
    line = trim(line);
    const std::string_view word = line.substr(0, line.find_first_of(" \t,;|"));
    return word.starts_with('#') && !word.ends_with('!') && !word.ends_with('?') && word != "#N/A";
}

bool is_mostly_numbers(std::string_view line) {
    const std::vector<std::string> cells = cells_of(line, separator_of(line));
    const auto numbers =
        std::count_if(cells.begin(), cells.end(), [](const std::string& cell) { return number_in(cell); });
    return cells.size() > 1 && 2 * numbers >= cells.size();
}

bool is_unit(const std::string& cell) {
    constexpr std::string_view bare[] = {"-", "m", "cm", "mm", "in", "ft", "Pa", "kPa", "bar", "K", "m/s", "ft/s"};
    return cell.starts_with('[') || cell.starts_with('(') || std::ranges::count(bare, cell);
}

/// Tecplot's quoted names, which follow VARIABLES = on one line or several, up to the zone's own records.
bool read_tecplot_header(const std::vector<std::string>& lines, const std::vector<int>& above, CsvFile& table) {
    std::string names;
    bool open = false;
    for (const int number : above) {
        const std::string_view line = trim(lines[number - 1]);
        const std::string lower = lower_case(line);
        if (matches_glob("variables*=*", line)) {
            table.header_line = number;
            names = line.substr(line.find('=') + 1);
            open = true;
        } else if (open && line.starts_with('"')) {
            names += " " + std::string(line);
        } else {
            open = false;
        }
        if (!names.empty() && (matches_glob("*packing*=*block*", lower) || matches_glob("*f=block*", lower)))
            refuse("{}:{}: this Tecplot zone is in BLOCK order. Write it with POINT packing.", table.path, number);
    }
    std::replace(names.begin(), names.end(), ',', ' ');
    if (!names.empty()) table.columns = cells_of(trim(names), ' ');
    return !names.empty();
}

/// From the lines `above` the numbers. The header is the last of them, or the one before if that is a row of units.
void read_header(const std::vector<std::string>& lines, const std::vector<int>& above, char separator, CsvFile& table) {
    const auto cells = [&](size_t from_end) {
        const std::string_view line = lines[above[above.size() - from_end] - 1];
        return cells_of(trim(line).starts_with('#') ? trim(line).substr(1)
                        : separator == ' '          ? trim(line)
                                                    : line,
                        separator);
    };
    if (!read_tecplot_header(lines, above, table)) {
        const bool has_units =
            above.size() > 1 && std::ranges::any_of(cells(1), is_unit) && cells(2).size() >= cells(1).size();
        table.header_line = above[above.size() - 1 - has_units];
        table.columns = cells(1 + has_units);
        if (has_units) table.units = cells(1);
    }
    table.units.resize(table.columns.size());
    for (std::string& unit : table.units) {
        if (unit.starts_with('[') || unit.starts_with('(')) unit = std::string(trim(unit.substr(1, unit.size() - 2)));
    }
}

/// A column with words in it but not one number holds remarks, and is left out.
void take_numbers(const std::vector<std::vector<std::string>>& text, CsvFile& table) {
    const std::vector<std::string> names = std::exchange(table.columns, {}), units = std::exchange(table.units, {});
    table.rows.resize(text.size());
    for (size_t column = 0; column < names.size(); ++column) {
        const auto any = [&](auto&& test) {
            return std::any_of(text.begin(), text.end(), [&](const auto& row) { return test(row[column]); });
        };
        const auto has_digit = [](const std::string& cell) {
            return cell.find_first_of("0123456789#") != std::string::npos;
        };
        if (!any(has_digit) && any([](const std::string& cell) { return cell.size() > 3; })) {
            table.remarks.push_back(names[column]);
            continue;
        }
        table.units.push_back(units[column]);
        table.columns.push_back(names[column]);
        for (size_t row = 0; row < text.size(); ++row) {
            const std::optional<double> value = number_in(text[row][column]);
            if (!value) {
                refuse("{}:{}: \"{}\" under {} is not a number. Write plain figures, without thousands separators.",
                       table.path, table.lines[row], text[row][column], names[column]);
            }
            table.rows[row].push_back(*value);
        }
    }
}

}  // namespace

CsvFile read_csv(const std::string& path) {
    constexpr size_t most_bytes = size_t{256} << 20;
    const std::vector<std::string> lines = split(read_text(path, most_bytes), '\n');
    CsvFile table{path};
    std::vector<std::vector<std::string>> text;
    std::vector<int> above;
    char separator = 0;
    for (int number = 1; number <= static_cast<int>(lines.size()); ++number) {
        const std::string& line = lines[number - 1];
        // Before the numbers, a comment may be the header, as numpy writes it.
        if (is_blank(line) ||
            (is_comment(line) && (separator || (!above.empty() && !is_comment(lines[above.back() - 1])))))
            continue;
        if (!separator) {
            if (is_comment(line) || !is_mostly_numbers(line)) {
                above.push_back(number);
                continue;
            }
            if (above.empty()) refuse("{}:{}: the numbers need a line of column names above them.", path, number);
            separator = separator_of(line);
            read_header(lines, above, separator, table);
        }
        std::vector<std::string>& cells = text.emplace_back(cells_of(line, separator));
        if (cells.size() > table.columns.size()) {
            refuse("{}:{}: {} values under {} column names. With decimal commas, separate the values by semicolons.",
                   path, number, cells.size(), table.columns.size());
        }
        cells.resize(table.columns.size());
        table.lines.push_back(number);
    }
    if (text.empty()) refuse("{}: no rows of numbers. Give a line of column names, then a line for each point.", path);
    take_numbers(text, table);
    return table;
}

}  // namespace gusset
