#pragma once

#include "core/csv.hpp"

#include <string_view>

// Telling the columns of a user's table from their headers and units.
namespace gusset {

/// Lower-case letters and digits alone.
std::string plain(std::string_view text);
/// Whether `name` is one of `names`, which stand between spaces.
bool lists(std::string_view names, const std::string& name);

struct KnownColumn {
    std::string name;     ///< Gusset's own.
    std::string aliases;  ///< Other programs', as `plain` gives them, between spaces.
    std::string_view si;  ///< Its unit; empty if it has none, or takes none but that.
};

/// A position or a quantity of the flow by Gusset's name, with what ParaView, Tecplot and Fluent call it.
KnownColumn flow_column(const std::string& name);

struct ColumnMatch {
    int index = -1;              ///< Among the known columns; -1 if it is none of them.
    double scale = 1, zero = 0;  ///< A value in SI is `scale` times the file's, plus `zero`.
};
/// Throws InputError if the column is known and its unit is not.
ColumnMatch match_column(const CsvFile& table, size_t column, const std::vector<KnownColumn>& known);
[[noreturn]] void refuse_repeated_column(const CsvFile& table, size_t column);

}  // namespace gusset
