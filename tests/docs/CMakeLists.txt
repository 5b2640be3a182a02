if(TARGET cachenet_cli AND TARGET cachenet_python AND CACHENET_BUILD_EXAMPLES)
  include(${PROJECT_SOURCE_DIR}/cmake/pytest.cmake)
  cachenet_pytest(docs)
endif()
