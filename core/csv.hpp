#pragma once

#include <string>
#include <vector>

namespace gusset {

/// Numbers under named columns.
struct CsvFile {
    std::string path;
    std::vector<std::string> columns;
    std::vector<std::vector<double>> rows;
    int header_line = 0;     ///< Counted from 1.
    std::vector<int> lines;  ///< Of each row.
    std::vector<std::string>
        units;  ///< Of each column, from a row under the header, without brackets; empty if it has none.
    std::vector<std::string> remarks;  ///< The names of the columns of words, which are left out.
};

/// Reads CSV as people and spreadsheets save it: in any encoding that decode_text knows; separated by commas,
/// semicolons, tabs, bars or spaces; with decimal commas where commas do not separate; with quotes, blank rows,
/// # comments, columns of remarks, title lines above the header and a row of units under it; and as Tecplot writes
/// points. Throws InputError, naming the line.
CsvFile read_csv(const std::string& path);

}  // namespace gusset
