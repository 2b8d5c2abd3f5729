// Precompiled for every test program.
#pragma once

#include "library_headers.hpp"

#include <gtest/gtest.h>
