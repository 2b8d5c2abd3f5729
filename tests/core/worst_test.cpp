#include "tests/support/worst.hpp"

#include <gtest/gtest.h>

namespace gusset {
namespace {

TEST(Worse, KeepsANanWhereverItComes) {
    EXPECT_EQ(worse(worse(1, 3), 2), 3);
    EXPECT_TRUE(std::isnan(worse(worse(1, NAN), 2)));
    EXPECT_TRUE(std::isnan(worse(NAN, 2)));
}

}  // namespace
}  // namespace gusset
