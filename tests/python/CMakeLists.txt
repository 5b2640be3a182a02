if(TARGET cachenet_python)
  include(${PROJECT_SOURCE_DIR}/cmake/pytest.cmake)
  cachenet_pytest(python)
endif()
