# Eigen and Boost.Math are header-only and appear in no public header, so users need neither.
if(NOT PENUMBRA_DEPENDENCY_INCLUDES)
  # Asking for a version would reject every later major one.
  find_package(Eigen3 REQUIRED NO_MODULE)
  if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "Eigen 3.4 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}. "
      "Name a newer one in Eigen3_DIR or CMAKE_PREFIX_PATH.")
  endif()
  find_path(PENUMBRA_BOOST_INCLUDE boost/math/tools/roots.hpp REQUIRED)
  get_target_property(eigen_include Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
  set(PENUMBRA_DEPENDENCY_INCLUDES ${eigen_include} ${PENUMBRA_BOOST_INCLUDE})
endif()

include(${CMAKE_CURRENT_SOURCE_DIR}/units.cmake)
add_library(penumbra_core STATIC ${units})
add_library(penumbra::core ALIAS penumbra_core)
set_target_properties(penumbra_core PROPERTIES EXPORT_NAME core POSITION_INDEPENDENT_CODE ON)
if(EMSCRIPTEN)
  set_target_properties(penumbra_core PROPERTIES POSITION_INDEPENDENT_CODE OFF)
else()
  find_package(Threads REQUIRED)
  # The flag and not the imported target, so that the installed package has nothing to look for.
  target_link_libraries(penumbra_core PRIVATE ${CMAKE_THREAD_LIBS_INIT})
endif()
target_compile_features(penumbra_core PUBLIC cxx_std_20)
target_compile_options(penumbra_core PRIVATE -Wall -Wextra -fno-math-errno
  # GCC takes a source inside a unit for a header.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
target_include_directories(penumbra_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_include_directories(penumbra_core PRIVATE src)
target_include_directories(penumbra_core SYSTEM PRIVATE ${PENUMBRA_DEPENDENCY_INCLUDES})

include(${CMAKE_CURRENT_SOURCE_DIR}/install.cmake)
