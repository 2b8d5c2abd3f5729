#pragma once

#include "coupling/progress.hpp"
#include "output/files/files.hpp"

#include <optional>
#include <span>

namespace gusset {

/// A line of column names. One that a spreadsheet would run as a formula gets a leading apostrophe.
std::string csv_header(const std::vector<std::string>& names);
/// Appends a line of numbers, each with the fewest digits that read back exactly.
void append_csv_row(std::string& text, std::span<const double> values);

/// A CSV file of ours, read back.
struct CsvColumns {
    std::vector<std::string> names;
    std::vector<std::vector<double>> values;  ///< By column; NaN where there is no number.

    /// Empty if the file is absent. A last line that was cut short is left out.
    static CsvColumns read(const std::string& path);
    size_t rows() const { return values.empty() ? 0 : values[0].size(); }
    /// Empty if there is no such column.
    const std::vector<double>& operator[](std::string_view name) const;
};

/// A CSV file that grows by a row an iteration, whose number is the first column.
class CsvLog {
public:
    /// Keeps the file's rows up to `last_iteration`: those after it will be computed again.
    CsvLog(std::string path, int64_t last_iteration);

    /// If a restart has changed the columns, the earlier rows are rewritten under the new ones.
    void append(const Figures& row);
    /// Gives a log that never got a row the columns of this one.
    void ensure_exists(const Figures& row);
    void sync();

private:
    void rewrite(const CsvColumns& old, const std::vector<std::string>& names, size_t rows) const;

    std::string path_;
    std::optional<OutputFile> file_;
};

}  // namespace gusset
