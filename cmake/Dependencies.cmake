set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C)
find_package(Boost CONFIG REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
    # Later versions keep fmt::format out of fmt/core.h unless asked.
    target_compile_definitions(fmt::fmt INTERFACE FMT_DEPRECATED_HEAVY_CORE)
endif()
find_package(nlohmann_json REQUIRED)
find_package(xsimd REQUIRED)
# Debian's package names the optional, header-only xtl as a library to link.
set_target_properties(xsimd PROPERTIES INTERFACE_LINK_LIBRARIES "")
find_package(yaml-cpp REQUIRED)
if(NOT TARGET yaml-cpp::yaml-cpp)  # Before version 0.8.
    add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)

# Imports a C library that ships no CMake package.
function(gusset_import target header library)
    find_path(${library}_INCLUDE_DIR ${header} REQUIRED)
    find_library(${library}_LIBRARY ${library} REQUIRED)
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${${library}_INCLUDE_DIR})
    target_link_libraries(${target} INTERFACE ${${library}_LIBRARY})
endfunction()
gusset_import(CGNS::CGNS cgnslib.h cgns)
gusset_import(METIS::METIS metis.h metis)

add_library(Gusset::MPI INTERFACE IMPORTED)
target_link_libraries(Gusset::MPI INTERFACE MPI::MPI_C)
target_compile_definitions(Gusset::MPI INTERFACE MPICH_SKIP_MPICXX OMPI_SKIP_MPICXX)

# The header of a parallel HDF5 includes mpi.h.
find_package(HDF5 REQUIRED COMPONENTS C)
add_library(Gusset::HDF5 INTERFACE IMPORTED)
target_include_directories(Gusset::HDF5 INTERFACE ${HDF5_INCLUDE_DIRS})
target_link_libraries(Gusset::HDF5 INTERFACE ${HDF5_C_LIBRARIES} Gusset::MPI)
if(NOT CMAKE_CROSSCOMPILING AND NOT HDF5_PROBE_STATUS EQUAL 0)
    try_run(HDF5_PROBE_STATUS HDF5_PROBE_BUILT ${PROJECT_BINARY_DIR} ${CMAKE_CURRENT_LIST_DIR}/same_hdf5.c
            LINK_LIBRARIES CGNS::CGNS Gusset::HDF5 ARGS ${PROJECT_BINARY_DIR}/same_hdf5.cgns)
    if(HDF5_PROBE_STATUS EQUAL 3)
        message(FATAL_ERROR "${cgns_LIBRARY} was not built on the HDF5 in ${HDF5_INCLUDE_DIRS}. In a new build folder, set "
                            "HDF5_ROOT to the prefix of the one that it was, and HDF5_PREFER_PARALLEL=ON if that is parallel.")
    endif()
endif()
