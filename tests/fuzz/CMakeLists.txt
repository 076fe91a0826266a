# libFuzzer programs for the parsers. Each compiles its own sources, with coverage and the sanitizers.
set(request ${PROJECT_SOURCE_DIR}/src/request)
file(GLOB parser_sources CONFIGURE_DEPENDS ${request}/lists/*.cpp ${PROJECT_SOURCE_DIR}/src/criteria/*.cpp)
add_library(fuzzed_parsers STATIC ${parser_sources} ${request}/text.cpp ${request}/numbers.cpp ${request}/values.cpp
                                  ${request}/options.cpp ${request}/settings.cpp)
target_include_directories(fuzzed_parsers PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fuzzed_parsers PUBLIC psphunt_arith deps::primesieve Boost::headers
                                            ICU::uc tomlplusplus::tomlplusplus)
target_compile_options(fuzzed_parsers PUBLIC -O1 -g1 -D_GLIBCXX_ASSERTIONS -fno-sanitize-recover=all
                                             -fsanitize=fuzzer-no-link,address,undefined)
target_link_options(fuzzed_parsers PUBLIC -fsanitize=fuzzer,address,undefined)

add_custom_target(fuzzers)
foreach(name numbers bases lists hashes jobs)
  add_executable(fuzz_${name} fuzz_${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE fuzzed_parsers)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
