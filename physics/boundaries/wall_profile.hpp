#pragma once

#include "physics/boundaries/point_table.hpp"
#include "physics/wall_heating.hpp"

namespace gusset {

/// A wall's temperature or heat flux from a CSV file: the table's one value.
class WallProfile : public PointTable {
public:
    /// From the wall's entry. What is not used goes to `warnings`.
    WallProfile(const Config& wall, std::vector<std::string>& warnings);

    WallHeating::Kind kind = WallHeating::Kind::heat_flux;
};

}  // namespace gusset
