find_package(GTest REQUIRED)

# One test program a folder, linked with that folder's library. Tests are compiled without optimisation,
# which halves their build time; the code under test keeps its own flags.
function(gusset_tests folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(test_${folder} ${sources})
    set_target_properties(test_${folder} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(test_${folder} PRIVATE ${ARGN} GTest::gtest_main)
    target_compile_options(test_${folder} PRIVATE -O0)
    gusset_precompile(test_${folder} test_headers GTest::gtest)
    add_test(NAME ${folder} COMMAND test_${folder})
    set_tests_properties(${folder} PROPERTIES ENVIRONMENT GUSSET_SOURCE_DIR=${PROJECT_SOURCE_DIR})
endfunction()

gusset_tests(core gusset_core)
gusset_tests(mesh gusset_mesh CGNS::CGNS Gusset::HDF5)
gusset_tests(chemistry gusset_chemistry)
gusset_tests(physics gusset_physics)
gusset_tests(gridtools gusset_gridtools)
gusset_tests(coupling gusset_coupling)
gusset_tests(output gusset_output)
gusset_tests(driver gusset_driver)
if(TARGET test_headers)
    target_compile_options(test_headers PRIVATE -O0)
endif()

# The built programs, driven as a user drives them.
find_program(GUSSET_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
add_test(NAME programs COMMAND ${GUSSET_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/programs)
set_tests_properties(programs PROPERTIES ENVIRONMENT GUSSET_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} RUN_SERIAL ON)

# Solves manufactured flows, for the tests of order and for validation/manufactured.
add_executable(manufactured ${PROJECT_SOURCE_DIR}/validation/manufactured/manufactured.cpp)
target_link_libraries(manufactured PRIVATE gusset_driver)
