cachenet_library(placement SOURCES . PUBLIC cachenet_values PRIVATE ${CMAKE_DL_LIBS})

# Cbc is loaded when it is first needed: with LAPACK it would add 5 ms to the start of every program.
target_include_directories(cachenet_placement SYSTEM PRIVATE ${CBC_INCLUDE_DIRS})
find_library(CBC_SOLVER_LIBRARY CbcSolver HINTS ${CBC_LIBRARY_DIRS} REQUIRED)
file(REAL_PATH ${CBC_SOLVER_LIBRARY} cbc_file)
get_filename_component(cbc_file ${cbc_file} NAME)
string(REGEX REPLACE "(\\.so\\.[0-9]+).*" "\\1" cbc_soname ${cbc_file})
target_compile_definitions(cachenet_placement PRIVATE CACHENET_CBC_LIBRARY="${cbc_soname}")
