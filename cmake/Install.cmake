# What `cmake --install` and `cpack` deliver.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# On a cluster the libraries lie in module or conda folders, which a batch job's loader does not search.
set_target_properties(psphunt psphunt_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

# All that is installed, without the tests that a build folder may also have.
add_custom_target(installed_files)
add_dependencies(installed_files psphunt psphunt_library)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/psphunt)
install(TARGETS psphunt)
install(TARGETS psphunt_library EXPORT psphunt INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/psphunt TYPE INCLUDE)
install(EXPORT psphunt NAMESPACE psphunt:: FILE psphunt-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(psphunt-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/psphunt-config-version.cmake DESTINATION ${package_dir})

install(DIRECTORY config jobs DESTINATION ${CMAKE_INSTALL_DATADIR}/psphunt USE_SOURCE_PERMISSIONS)
# `verify` knows the finished stores. It finds them from the place of the program, in a build folder too.
install(DIRECTORY results DESTINATION ${CMAKE_INSTALL_DATADIR}/psphunt PATTERN "*.shards" EXCLUDE)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/psphunt)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/results ${PROJECT_BINARY_DIR}/share/psphunt/results SYMBOLIC)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md CHANGELOG.md CONTRIBUTING.md CITATION.cff TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

# The man page, the completions and Python's keywords are written from the table of options.
if(NOT CMAKE_CROSSCOMPILING)
  add_executable(describe_commands packaging/describe_commands.cpp)
  set(man_page ${PROJECT_BINARY_DIR}/psphunt.1)
  set(completion ${PROJECT_BINARY_DIR}/psphunt.bash)
  set(python_options ${PROJECT_BINARY_DIR}/python/psphunt/options.py)
  add_custom_command(OUTPUT ${man_page} ${completion} ${python_options} VERBATIM
    COMMAND describe_commands ${PROJECT_SOURCE_DIR}/packaging ${PROJECT_BINARY_DIR}
    DEPENDS describe_commands packaging/psphunt.1.in packaging/psphunt.bash.in packaging/options.py.in)
  add_custom_target(manual ALL DEPENDS ${man_page} ${completion})
  add_dependencies(installed_files manual)
  install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME psphunt)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The psphunt project" CACHE STRING "The maintainer that the .deb names")
set(CPACK_PACKAGE_DESCRIPTION
  "Lists the composites that fool the Fermat, Solovay-Strassen or Miller-Rabin\ntest, on one core or under MPI, into an HDF5 store that can be audited.\nIncludes the C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, hdf5-tools, python3-h5py")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
