find_package(GTest REQUIRED)
psphunt_find_library(rapidcheck rapidcheck.h)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC psphunt_primality GTest::gmock GTest::gtest deps::rapidcheck)
target_compile_definitions(test_support PUBLIC PSPHUNT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One test program a folder of src/.
foreach(layer arith primality engine cluster store report cli)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  if(sources)
    add_executable(${layer}_tests ${sources})
    target_link_libraries(${layer}_tests PRIVATE psphunt_${layer} test_support GTest::gtest_main)
    add_test(NAME ${layer} COMMAND ${layer}_tests)
    set_tests_properties(${layer} PROPERTIES LABELS unit ENVIRONMENT RC_PARAMS=seed=1)
  endif()
endforeach()
