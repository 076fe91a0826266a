set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# The GNU dialect makes unsigned __int128 an integral type to the standard library.
set(CMAKE_CXX_EXTENSIONS ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Work units are cut by a cost model in doubles, which must round alike on every CPU: no implicit fused operations.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow)
if(PSPHUNT_WERROR)
  add_compile_options(-Werror)
endif()
if(PSPHUNT_SANITIZE)
  add_compile_options(-fsanitize=${PSPHUNT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${PSPHUNT_SANITIZE})
endif()
