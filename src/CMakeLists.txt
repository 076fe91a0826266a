# One static library a folder. Each may use only those above it in this list.
function(psphunt_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(psphunt_${name} STATIC ${sources})
  target_include_directories(psphunt_${name} PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(psphunt_${name} PUBLIC ${ARGN})
endfunction()

psphunt_layer(arith deps::gmpxx deps::gmp deps::hwy fmt::fmt Threads::Threads)

psphunt_layer(criteria psphunt_arith deps::primesieve)

psphunt_layer(primality psphunt_criteria deps::flint)

psphunt_layer(model psphunt_criteria)
set(build_stamp ${CMAKE_CURRENT_BINARY_DIR}/stamp/build_stamp.hpp)
add_custom_target(build_stamp BYPRODUCTS ${build_stamp} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION} -DOUTPUT=${build_stamp}
          -P ${PROJECT_SOURCE_DIR}/cmake/BuildStamp.cmake)
add_dependencies(psphunt_model build_stamp)
target_include_directories(psphunt_model PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/stamp)

psphunt_layer(engine psphunt_model psphunt_primality deps::ecm)

psphunt_layer(hunt psphunt_engine)

psphunt_layer(families psphunt_model psphunt_primality)

psphunt_layer(cluster psphunt_model Boost::serialization MPI::MPI_C)

psphunt_layer(store psphunt_model HDF5::HDF5 ZLIB::ZLIB)

psphunt_layer(tasks psphunt_hunt psphunt_families psphunt_cluster psphunt_store deps::primecount ${CMAKE_DL_LIBS})

psphunt_layer(report psphunt_tasks nlohmann_json::nlohmann_json ICU::uc)

psphunt_layer(request psphunt_report tomlplusplus::tomlplusplus Boost::headers)

psphunt_layer(cli psphunt_request CLI11::CLI11)

# The public library. Only mpi_link.cpp calls MPI, and the linker leaves it out.
file(GLOB library_sources CONFIGURE_DEPENDS library/*.cpp)
add_library(psphunt_library SHARED ${library_sources})
target_link_libraries(psphunt_library PRIVATE psphunt_request)
target_link_options(psphunt_library PRIVATE LINKER:--as-needed)
target_compile_features(psphunt_library PUBLIC cxx_std_20)
# The soname rises when a public struct grows.
set_target_properties(psphunt_library PROPERTIES OUTPUT_NAME psphunt EXPORT_NAME psphunt
                                                 VERSION 4.0.0 SOVERSION 4)
set_source_files_properties(cluster/mpi_link.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(psphunt main.cpp)
target_link_libraries(psphunt PRIVATE psphunt_cli)
set_target_properties(psphunt PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Highway compiles these once for each instruction set, by including them again.
set(vector_sources arith/vector_kernel.cpp engine/construct/walk/patterns.cpp engine/construct/tree/child_solver.cpp
                   engine/construct/list_routines.cpp engine/table/row_lister.cpp)
set_source_files_properties(${vector_sources} arith/ifma_kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Highway marks its NEON code +crypto, and GCC will not inline that into implicit constructors, which lack the mark.
  # No such instruction is used.
  set_source_files_properties(${vector_sources} PROPERTIES COMPILE_OPTIONS -march=armv8-a+crypto)
endif()

# These take minutes to optimise, and no search spends its time in them.
if(PSPHUNT_SANITIZE OR PSPHUNT_QUICK_BUILD)
  foreach(layer tasks report request cli)
    target_compile_options(psphunt_${layer} PRIVATE -O0)
  endforeach()
endif()
