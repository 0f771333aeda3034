cmake_minimum_required(VERSION 3.21)
project(penumbra VERSION 0.1.0 LANGUAGES CXX)

option(PENUMBRA_BUILD_TESTS "Build the native tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(EMSCRIPTEN)
  add_subdirectory(wasm)
else()
  add_subdirectory(core)
  if(PENUMBRA_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests/core)
    add_subdirectory(tests/package/cpp)
  endif()
endif()
