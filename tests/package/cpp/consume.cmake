# Builds and runs examples/cpp as a user would, in a folder outside the checkout.
#   SOURCE        the checkout
#   INSTALL_FROM  a finished build to install and find; without it, add_subdirectory is used
#   COMPILE_ONLY  stop when the example's own file has compiled
cmake_minimum_required(VERSION 3.21)

execute_process(COMMAND mktemp -d OUTPUT_VARIABLE folder OUTPUT_STRIP_TRAILING_WHITESPACE
  COMMAND_ERROR_IS_FATAL ANY)

macro(step)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${folder}
    RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT status EQUAL 0)
    file(REMOVE_RECURSE ${folder})
    message(FATAL_ERROR "${ARGN}\n${output}")
  endif()
endmacro()

file(COPY ${SOURCE}/examples/cpp/ DESTINATION ${folder})
if(INSTALL_FROM)
  step(${CMAKE_COMMAND} --install ${INSTALL_FROM} --prefix ${folder}/first)
  # An installed library must still work after it has been moved.
  file(RENAME ${folder}/first ${folder}/prefix)
  set(where -DCMAKE_PREFIX_PATH=${folder}/prefix)
else()
  file(COPY_FILE ${CMAKE_CURRENT_LIST_DIR}/subdirectory/CMakeLists.txt ${folder}/CMakeLists.txt)
  set(where -DPENUMBRA_SOURCE=${SOURCE})
endif()
step(${CMAKE_COMMAND} -S . -B build -G Ninja -DCMAKE_BUILD_TYPE=Release ${where})

if(COMPILE_ONLY)
  step(${CMAKE_COMMAND} --build build --target CMakeFiles/example.dir/main.cpp.o)
else()
  step(${CMAKE_COMMAND} --build build)
  step(${folder}/build/example)
endif()
file(REMOVE_RECURSE ${folder})

# Kress's published value for the kite at k = 1.
if(NOT COMPILE_ONLY AND NOT output STREQUAL "-1.62745750 +0.60222591i\n")
  message(FATAL_ERROR "The example printed ${output}")
endif()
