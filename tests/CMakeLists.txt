# Tests compile much faster so, and the code under test keeps its own level.
if(PSPHUNT_SANITIZE)
  add_compile_options(-O0)
else()
  add_compile_options(-O1)
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC psphunt_primality GTest::gmock GTest::gtest deps::rapidcheck)
target_compile_definitions(test_support PUBLIC PSPHUNT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# GoogleTest exits 0 when all its tests have skipped. A failure would be listed after the skipped ones.
set(all_skipped "PASSED  \\] 0 tests\\.\n(\\[  SKIPPED \\][^\n]*\n)+$")

# Else a sanitizer ends the process where a test means an allocation to fail.
set(unit_environment ASAN_OPTIONS=allocator_may_return_null=1 TSAN_OPTIONS=allocator_may_return_null=1)

# Usage: add_unit_test(NAME LABEL COMMAND...). The same for add_e2e_test, with the arguments of Python's unittest.
function(add_unit_test name label)
  add_test(NAME ${name} CONFIGURATIONS ${${label}_configuration} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS ${label} SKIP_REGULAR_EXPRESSION "${all_skipped}"
                                          ENVIRONMENT "RC_PARAMS=seed=1;${${label}_environment}")
endfunction()

function(add_e2e_test name label)
  add_test(NAME ${name} CONFIGURATIONS ${${label}_configuration} COMMAND ${PSPHUNT_PYTHON} -B run_suite.py ${ARGN}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(${name} PROPERTIES LABELS ${label} SKIP_RETURN_CODE 77
                                          ENVIRONMENT "PSPHUNT=$<TARGET_FILE:psphunt>;${${label}_environment}")
endfunction()

# Each long test is also a CTest test by itself, which only `ctest -C Long -L long` runs.
set(long_configuration Long)
set(long_environment PSPHUNT_LONG_TESTS=1)

# One test program a folder of src/.
add_custom_target(unit_tests)
foreach(layer arith criteria primality model engine cluster store tasks report request library cli)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_executable(${layer}_tests ${sources})
  target_link_libraries(${layer}_tests PRIVATE psphunt_${layer} test_support GTest::gtest_main)
  add_dependencies(unit_tests ${layer}_tests)
  add_unit_test(${layer} unit ${layer}_tests)
endforeach()

# The tests of these spend their time in the code under test, and compile in half the time without optimising.
foreach(layer model store tasks report request library cli)
  target_compile_options(${layer}_tests PRIVATE -O0)
endforeach()

# These take engines, stores or texts from a later folder.
target_link_libraries(cluster_tests PRIVATE psphunt_engine)
target_link_libraries(model_tests PRIVATE psphunt_store)
target_link_libraries(tasks_tests PRIVATE psphunt_report)

foreach(list ThreePrimes SevenPrimes EightPrimes)
  add_unit_test(long_published_${list} long engine_tests --gtest_filter=ConstructPublishedList.*/${list})
endforeach()
add_unit_test(long_every_route long engine_tests --gtest_filter=Construct.AgreesWithTheSieveEngineOnEveryRoute)
add_unit_test(long_lucas_routes long engine_tests --gtest_filter=ConstructLucas.AgreesWithTheSieveEngineOnEveryRoute)
add_unit_test(long_order_units long engine_tests --gtest_filter=OrderUnits.Agree*)
add_unit_test(long_lucas_lists long engine_tests --gtest_filter=ConstructLucasList.*)
add_unit_test(long_largest_child long engine_tests --gtest_filter=Planted.TheLargestChildInItsUnit)
add_unit_test(long_200_kills_of_runs long store_tests --gtest_filter=Kills.*)
add_unit_test(long_scale long cluster_tests --gtest_filter=Scale.*WithMeasuredCosts)

add_library(file_system_faults MODULE e2e/file_system_faults.cpp)

# One test a file of e2e/.
file(GLOB e2e_files CONFIGURE_DEPENDS e2e/test_*.py)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${e2e_files})
foreach(path IN LISTS e2e_files)
  get_filename_component(module ${path} NAME_WE)
  string(REGEX REPLACE "^test_" "e2e_" name ${module})
  add_e2e_test(${name} e2e ${module})

  file(READ ${path} text)
  string(REGEX MATCHALL "@long_test\n +def test_[A-Za-z0-9_]+" long_tests "${text}")
  list(TRANSFORM long_tests REPLACE ".*def test_" "")
  foreach(test IN LISTS long_tests)
    add_e2e_test(long_${test} long ${module} -k *.test_${test})
  endforeach()
endforeach()
