# Parsing other libraries' headers would be a third of the build, so they are precompiled, once for all the targets that
# name the same `headers`. GCC parses them afresh for a target whose flags differ, where Clang would stop. A compiler
# cache does better without: it could not share objects between build folders.
function(gusset_precompile target headers)
    if(NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU OR CMAKE_CXX_COMPILER_LAUNCHER)
        return()
    endif()
    if(NOT TARGET ${headers})
        file(CONFIGURE OUTPUT ${headers}.cpp CONTENT "")
        add_library(${headers} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${headers}.cpp)
        target_precompile_headers(${headers} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/${headers}.hpp)
        target_link_libraries(${headers} PRIVATE fmt::fmt xsimd ${ARGN})
        set_target_properties(${headers} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    endif()
    target_precompile_headers(${target} REUSE_FROM ${headers})
endfunction()
set(CMAKE_PCH_WARN_INVALID OFF)

# Code that reads a case or words a report runs for milliseconds, and compiles a third sooner with little optimisation.
function(gusset_spare_optimisation sources)
    list(FILTER sources INCLUDE REGEX "/(cli|cantera|verdict)/[^/]*$|/(report|charts|html|error_bars|summary|case|unused|\
memory.*|simulation.*|adaptation|grid_study|round|own_mesh|results|cuts|measurements|reference|config.*)\\.cpp$")
    if(CMAKE_BUILD_TYPE STREQUAL Release AND NOT GUSSET_SANITIZE)
        set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -Og)
    endif()
endfunction()

# The library of the current folder: every .cpp below it, except the programs' own files in cli/.
# The arguments are passed to target_link_libraries.
function(gusset_library name)
    string(REGEX MATCH "^(mesh|gridtools)$" for_grids ${name})
    if(GUSSET_GRIDS_FROM AND for_grids)
        add_library(gusset_${name} STATIC IMPORTED GLOBAL)
        set_target_properties(gusset_${name} PROPERTIES IMPORTED_LOCATION ${GUSSET_GRIDS_FROM}/${name}/libgusset_${name}.a)
        list(REMOVE_ITEM ARGN PUBLIC PRIVATE)
        target_link_libraries(gusset_${name} INTERFACE ${ARGN})
        return()
    endif()
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    list(FILTER sources EXCLUDE REGEX "^${CMAKE_CURRENT_SOURCE_DIR}/cli/")
    add_library(gusset_${name} STATIC ${sources})
    gusset_spare_optimisation("${sources}")
    target_include_directories(gusset_${name} PUBLIC ${PROJECT_SOURCE_DIR})
    target_link_libraries(gusset_${name} ${ARGN})
    gusset_precompile(gusset_${name} library_headers)
    if(for_grids)
        target_compile_options(gusset_${name} PRIVATE ${GUSSET_GRID_CHECKS})
    endif()
endfunction()

# The program made of the current folder's cli/.
function(gusset_program name)
    file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
    add_executable(${name} ${sources})
    gusset_spare_optimisation("${sources}")
    target_compile_definitions(${name} PRIVATE GUSSET_VERSION="${PROJECT_VERSION}")
    target_link_libraries(${name} PRIVATE ${ARGN} Boost::program_options nlohmann_json::nlohmann_json)
    gusset_precompile(${name} library_headers)
endfunction()
