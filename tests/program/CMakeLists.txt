if(TARGET cachenet_cli)
  include(${PROJECT_SOURCE_DIR}/cmake/pytest.cmake)
  cachenet_pytest(program)
endif()
