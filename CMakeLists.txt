cmake_minimum_required(VERSION 3.22)
project(Gusset VERSION 0.1.0 DESCRIPTION "Finite-volume solver for high-speed reacting flow" LANGUAGES C CXX)

set(GUSSET_ARCH native CACHE STRING "Value for -march, which sets the SIMD width; empty for the compiler's default")
set(GUSSET_GRIDS_FROM "" CACHE PATH "A build of this source whose grid libraries, which use no SIMD, this one links")
option(GUSSET_GRIDS_ONLY "Only compile gusset-grid, which needs no PETSc" OFF)
option(GUSSET_TESTS "Build the tests and benchmarks" ON)
option(GUSSET_UNITY "Compile the code round the kernels a folder at a time" ON)
option(GUSSET_WERROR "Treat compiler warnings as errors" OFF)
option(GUSSET_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Compiler)
include(Dependencies)
include(Targets)

# Each folder includes only from the folders before it.
foreach(folder core mesh gridtools)
    add_subdirectory(${folder})
endforeach()
if(GUSSET_GRIDS_ONLY)
    return()
endif()

include(Petsc)
foreach(folder chemistry physics structured unstructured coupling solver output driver)
    add_subdirectory(${folder})
endforeach()

include(Packaging)

if(GUSSET_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(benchmarks)
endif()
