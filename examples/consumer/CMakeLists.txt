# A project of your own that uses cachenet: installed, or fetched from the git URL in CACHENET_GIT_URL.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(CACHENET_GIT_URL)
  include(FetchContent)
  set(CACHENET_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
  FetchContent_Declare(cachenet GIT_REPOSITORY ${CACHENET_GIT_URL} GIT_TAG ${CACHENET_GIT_TAG})
  FetchContent_MakeAvailable(cachenet)
elseif(NOT TARGET cachenet::cachenet)
  find_package(cachenet 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE cachenet::cachenet)
