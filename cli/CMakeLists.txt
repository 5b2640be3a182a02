find_package(CLI11 REQUIRED)

cachenet_program(cachenet_cli SOURCES . LINK cachenet::cachenet CLI11::CLI11)
set_target_properties(cachenet_cli PROPERTIES OUTPUT_NAME cachenet)
# CLI11 takes long to optimise, and runs once.
set_source_files_properties(command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1)
# Each shared library costs start-up time, and a small optimisation takes only milliseconds.
target_link_options(cachenet_cli PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--as-needed>)

option(CACHENET_STATIC_READERS "Copy zlib, Zstandard and pugixml into the program, which then starts sooner" ON)
if(CACHENET_STATIC_READERS AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  foreach(name z zstd pugixml)
    find_library(CACHENET_${name}_ARCHIVE lib${name}.a)
    if(CACHENET_${name}_ARCHIVE)
      target_link_options(cachenet_cli PRIVATE LINKER:--whole-archive,${CACHENET_${name}_ARCHIVE},--no-whole-archive)
    endif()
  endforeach()
endif()
