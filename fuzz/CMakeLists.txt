# A project of its own, since it needs clang; scripts/fuzz builds and runs it.
cmake_minimum_required(VERSION 3.22)
project(cachenet_fuzz CXX)

set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CACHENET_BUILD_PROGRAM OFF CACHE BOOL "")
set(CACHENET_SANITIZE address,undefined CACHE STRING "")
add_compile_options(-O1 -g1 -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link)
add_subdirectory(.. cachenet EXCLUDE_FROM_ALL)

foreach(target topology trace popularity)
  add_executable(fuzz_${target} ${target}.cpp)
  target_include_directories(fuzz_${target} PRIVATE ..)
  target_link_libraries(fuzz_${target} PRIVATE cachenet_topology_files cachenet_trace_files -fsanitize=fuzzer)
endforeach()
