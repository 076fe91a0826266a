# Makes the target deps::NAME for a library that ships no CMake package everywhere.
function(psphunt_find_library name header)
  find_path(${name}_INCLUDE_DIR ${header} REQUIRED)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  add_library(deps::${name} UNKNOWN IMPORTED)
  set_target_properties(deps::${name} PROPERTIES IMPORTED_LOCATION "${${name}_LIBRARY}"
                                                 INTERFACE_INCLUDE_DIRECTORIES "${${name}_INCLUDE_DIR}")
endfunction()

psphunt_find_library(gmp gmp.h)
psphunt_find_library(gmpxx gmpxx.h)
psphunt_find_library(flint flint/flint.h)
psphunt_find_library(primesieve primesieve.hpp)
psphunt_find_library(primecount primecount.hpp)
psphunt_find_library(hwy hwy/highway.h)

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(Boost REQUIRED CONFIG COMPONENTS serialization)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(MPI REQUIRED COMPONENTS C)
