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

# One test program a folder of src/.
add_custom_target(unit_tests)
foreach(layer arith primality engine cluster store report library cli)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_executable(${layer}_tests ${sources})
  target_link_libraries(${layer}_tests PRIVATE psphunt_${layer} test_support GTest::gtest_main)
  add_dependencies(unit_tests ${layer}_tests)
  add_test(NAME ${layer} COMMAND ${layer}_tests)
  set_tests_properties(${layer} PROPERTIES LABELS unit ENVIRONMENT RC_PARAMS=seed=1)
endforeach()

# One test a file of e2e/.
file(GLOB e2e_files CONFIGURE_DEPENDS e2e/test_*.py)
foreach(path IN LISTS e2e_files)
  get_filename_component(module ${path} NAME_WE)
  string(REGEX REPLACE "^test_" "e2e_" name ${module})
  add_test(NAME ${name} COMMAND ${PSPHUNT_PYTHON} -B -m unittest -v ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(${name} PROPERTIES LABELS e2e ENVIRONMENT PSPHUNT=$<TARGET_FILE:psphunt>)
endforeach()
