# A script run at every build, so that a store never names a stale commit. Needs SOURCE_DIR, VERSION and OUTPUT.
cmake_minimum_required(VERSION 3.22)
set(commit unknown)
if(EXISTS ${SOURCE_DIR}/.git)
  execute_process(COMMAND git describe --always --abbrev=12 --exclude=* --dirty=-modified
                  WORKING_DIRECTORY ${SOURCE_DIR} OUTPUT_VARIABLE described RESULT_VARIABLE status
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(status EQUAL 0)
    set(commit ${described})
  endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT "#define PSPHUNT_VERSION \"@VERSION@\"\n#define PSPHUNT_COMMIT \"@commit@\"\n")
