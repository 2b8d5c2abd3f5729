set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C)
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(xsimd REQUIRED)
# Debian's package names the optional, header-only xtl as a library to link.
set_target_properties(xsimd PROPERTIES INTERFACE_LINK_LIBRARIES "")
find_package(yaml-cpp REQUIRED)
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

set(PETSC_DIR "$ENV{PETSC_DIR}" CACHE PATH "Prefix of a PETSc built on the same MPI; empty to ask pkg-config")
if(PETSC_DIR)
    set(ENV{PKG_CONFIG_PATH} "${PETSC_DIR}/lib/pkgconfig:${PETSC_DIR}/$ENV{PETSC_ARCH}/lib/pkgconfig")
endif()
pkg_check_modules(PETSC REQUIRED PETSc)
add_library(PETSc::PETSc INTERFACE IMPORTED)
target_include_directories(PETSc::PETSc INTERFACE ${PETSC_INCLUDE_DIRS})
target_link_libraries(PETSc::PETSc INTERFACE ${PETSC_LINK_LIBRARIES} Gusset::MPI)
if(PETSC_LINK_LIBRARIES MATCHES "libpetsc[a-z_]*\\.a")
    find_package(LAPACK REQUIRED)
    target_link_libraries(PETSc::PETSc INTERFACE LAPACK::LAPACK ${CMAKE_DL_LIBS} m)
endif()

# A PETSc configured without a C++ compiler leaves out two macros that its headers need in C++.
find_file(PETSC_CONFIGURATION petscconf.h HINTS ${PETSC_INCLUDE_DIRS} REQUIRED)
file(STRINGS ${PETSC_CONFIGURATION} knows_cxx REGEX PETSC_FUNCTION_NAME_CXX)
if(NOT knows_cxx)
    target_compile_definitions(PETSc::PETSc INTERFACE PETSC_FUNCTION_NAME_CXX=__func__ PETSC_CXX_RESTRICT=__restrict)
endif()

# petscsys.h stops the compiler when mpi.h is not the one that PETSc was configured with.
include(CheckCSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES PETSc::PETSc)
check_c_source_compiles("#include <petscsys.h>\nint main(void) { return PetscInitializeNoArguments(); }" PETSC_MATCHES_MPI)
unset(CMAKE_REQUIRED_LIBRARIES)
if(NOT PETSC_MATCHES_MPI)
    unset(PETSC_MATCHES_MPI CACHE)
    message(FATAL_ERROR "The PETSc in ${PETSC_PREFIX} was not built on the MPI of ${MPI_C_COMPILER}. "
                        "Set PETSC_DIR and MPI_C_COMPILER to a pair that belong together, or run scripts/setup.")
endif()
