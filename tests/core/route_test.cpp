#include "core/route.hpp"

#include <gtest/gtest.h>

#include <map>

namespace gusset {
namespace {

TEST(Slabs, GiveEachNumberToTheRankWhoseRunHoldsIt) {
    for (const Slabs slabs : {Slabs{3, 8}, Slabs{1000, 7}, Slabs{5'000'000'011, 100'003}}) {
        EXPECT_EQ(slabs.first(slabs.ranks), slabs.total);
        for (int rank = 0; rank < slabs.ranks; ++rank) {
            const int64_t first = slabs.first(rank), end = slabs.first(rank + 1);
            ASSERT_LE(std::abs(end - first - slabs.total / slabs.ranks), 1);
            if (first == end) continue;
            ASSERT_EQ(slabs.owner(first), rank);
            ASSERT_EQ(slabs.owner(end - 1), rank);
        }
    }
}

TEST(Route, StoresAndFetchesByNumber) {
    const std::vector<double> table = Route({}, {4, 0, 2}, 5).store(std::vector{1.5, 2.5, 3.5}.data());
    EXPECT_EQ(table, (std::vector{2.5, 0.0, 3.5, 0.0, 1.5}));
    EXPECT_EQ(Route({}, {2, 2, 4}, 5).fetch(table), (std::vector{3.5, 3.5, 1.5}));
    EXPECT_THROW(Route({}, {5}, 5), std::logic_error);
}

TEST(Bytes, CarryAMap) {
    const std::map<int64_t, std::string> names{{7, "seam"}, {-1, ""}};
    EXPECT_EQ((unpack<std::map<int64_t, std::string>>(pack(names))), names);
}

}  // namespace
}  // namespace gusset
