set(CACHENET_MAPS "" CACHE PATH "A folder of third-party maps for the tests of the paper programs")

# cachenet_paper(name LINK target...) builds bin/<name> from the calling folder, and tests its quick mode.
function(cachenet_paper name)
  cmake_parse_arguments(arg "" "" "LINK" ${ARGN})
  cachenet_program(${name} SOURCES . LINK paper_common ${arg_LINK})
  if(CACHENET_BUILD_TESTS)
    set(maps)
    if(CACHENET_MAPS)
      set(maps --data ${CACHENET_MAPS})
    endif()
    add_test(NAME ${name} COMMAND ${name} --quick --out ${PROJECT_BINARY_DIR}/papers/${name} ${maps})
  endif()
endfunction()

cachenet_add_subfolders()
