# A distribution's packages, NumPy among them, belong to its own interpreter.
if(NOT DEFINED Python_EXECUTABLE AND NOT DEFINED ENV{VIRTUAL_ENV} AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python to build the module for")
endif()
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/cachenet)
cachenet_sources(sources native)
pybind11_add_module(cachenet_python NO_EXTRAS ${sources})
cachenet_configure(cachenet_python)
target_link_libraries(cachenet_python PRIVATE cachenet::cachenet fmt::fmt)
# The bindings only convert arguments, and pybind11 takes long to optimise.
target_compile_options(cachenet_python PRIVATE -O1)
set_target_properties(cachenet_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} UNITY_BUILD ON)

# With its Python files beside it, the module can be imported from build/python.
file(GLOB files CONFIGURE_DEPENDS cachenet/*.py cachenet/*.pyi cachenet/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file IN LISTS files)
  configure_file(${file} ${package}/ COPYONLY)
endforeach()
