# cachenet_pytest(name) runs pytest on the calling folder, with the built programs on PATH.
function(cachenet_pytest name)
  find_program(CACHENET_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_test(NAME ${name} COMMAND ${CACHENET_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider
                                ${CMAKE_CURRENT_SOURCE_DIR})
  set(environment PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin)
  if(TARGET cachenet_python)
    list(APPEND environment PYTHONPATH=path_list_prepend:${PROJECT_BINARY_DIR}/python)
  endif()
  set_tests_properties(${name} PROPERTIES ENVIRONMENT_MODIFICATION "${environment}")
endfunction()
