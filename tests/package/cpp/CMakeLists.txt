function(add_consumer_test name)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} ${ARGN}
    -P ${CMAKE_CURRENT_SOURCE_DIR}/consume.cmake)
  # A library that was built with sanitizers links only with them.
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS}")
endfunction()

if(PENUMBRA_INSTALL)
  add_consumer_test(find_package -DINSTALL_FROM=${PROJECT_BINARY_DIR})
endif()
# Linking would compile the library a second time, which is left to `npm run test:source`.
add_consumer_test(add_subdirectory -DCOMPILE_ONLY=ON)

foreach(format 1 2)
  set(program released_program_${format})
  add_executable(${program} ${PROJECT_SOURCE_DIR}/tests/data/format-${format}/program.cpp)
  target_link_libraries(${program} PRIVATE penumbra::core)
  add_test(NAME ${program} COMMAND ${program})
endforeach()
