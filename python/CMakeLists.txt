# The package is put together in this folder of the build, which the tests name in PYTHONPATH. pip installs it.
set(package ${CMAKE_CURRENT_BINARY_DIR}/psphunt)

pybind11_add_module(psphunt_python MODULE NO_EXTRAS native/module.cpp)
target_link_libraries(psphunt_python PRIVATE psphunt_request)
add_dependencies(psphunt_python manual)
# It only passes values on, and compiles much faster so.
target_compile_options(psphunt_python PRIVATE -O1)
target_link_options(psphunt_python PRIVATE LINKER:--as-needed LINKER:--exclude-libs,ALL)
set_target_properties(psphunt_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
                                                INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS psphunt_python DESTINATION psphunt COMPONENT python EXCLUDE_FROM_ALL)
install(FILES ${python_options} DESTINATION psphunt COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/results DESTINATION psphunt/share/psphunt COMPONENT python EXCLUDE_FROM_ALL
        PATTERN "*.shards" EXCLUDE)

file(MAKE_DIRECTORY ${package})
file(GLOB python_sources CONFIGURE_DEPENDS psphunt/*.py psphunt/*.pyi)
foreach(source IN LISTS python_sources)
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
endforeach()
