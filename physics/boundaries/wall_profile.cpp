#include "physics/boundaries/wall_profile.hpp"

#include "core/text.hpp"

namespace gusset {

WallProfile::WallProfile(const Config& wall, std::vector<std::string>& warnings) : PointTable(wall["profile"]) {
    const CsvFile& table = file();
    std::optional<size_t> column;
    std::vector<double> values = take("temperature", column);
    if (column) kind = WallHeating::Kind::temperature;
    if (!column) values = take("heat_flux", column);
    if (!column)
        refuse("{}:{}: a wall's profile needs a column temperature or heat_flux.", table.path, table.header_line);
    for (const std::string key : {"temperature", "heat-flux", "emissivity", "conduction"}) {
        if (wall[key] && (kind == WallHeating::Kind::temperature || key == "temperature" || key == "heat-flux"))
            wall[key].fail(fmt::format("the profile gives this wall's {}; remove `{}`.", table.columns[*column], key));
    }

    std::vector<std::vector<double>> rows;
    for (const double value : values) {
        if (kind == WallHeating::Kind::temperature && !(value > 0))
            refuse("{}:{}: a temperature must be greater than zero, and absolute.", table.path,
                   table.lines[rows.size()]);
        rows.push_back({value});
    }
    fill(std::move(rows));
    std::vector<std::string> unused = table.remarks;
    for (size_t number = 0; number < table.columns.size(); ++number) {
        if (number != *column && !uses(number)) unused.push_back(table.columns[number]);
    }
    if (!unused.empty()) {
        warnings.push_back(fmt::format("{}:{}: the wall takes {}, so these columns are not used: {}.", table.path,
                                       table.header_line, table.columns[*column], join(unused, ", ")));
    }
}

}  // namespace gusset
