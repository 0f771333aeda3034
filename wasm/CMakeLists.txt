find_path(PENUMBRA_EIGEN_INCLUDE Eigen/Core PATH_SUFFIXES eigen3 include/eigen3
  PATHS /usr /usr/local /opt/homebrew /opt/local NO_CMAKE_FIND_ROOT_PATH REQUIRED)
find_path(PENUMBRA_BOOST_INCLUDE boost/math/tools/roots.hpp PATH_SUFFIXES include
  PATHS /usr /usr/local /opt/homebrew /opt/local NO_CMAKE_FIND_ROOT_PATH REQUIRED)

# Boost shares its folder with the host's C library, which must stay off emcc's path.
set(linked_includes ${CMAKE_CURRENT_BINARY_DIR}/include)
if(CMAKE_HOST_WIN32)
  # There it has a folder of its own, and links need special rights.
  set(linked_includes ${PENUMBRA_BOOST_INCLUDE})
else()
  file(MAKE_DIRECTORY ${linked_includes})
  file(CREATE_LINK ${PENUMBRA_BOOST_INCLUDE}/boost ${linked_includes}/boost SYMBOLIC)
endif()
set(PENUMBRA_DEPENDENCY_INCLUDES ${PENUMBRA_EIGEN_INCLUDE} ${linked_includes})

# Eigen vectorises only when it sees SSE, which Emscripten maps to WebAssembly SIMD.
add_compile_options(-msimd128 -msse4.2 -fwasm-exceptions)
add_link_options(-fwasm-exceptions)
# With -Os and -Oz, older Emscriptens forbid all inlining, which makes code both slower and larger.
add_compile_options(-finline-functions)

file(STRINGS ${PENUMBRA_EIGEN_INCLUDE}/Eigen/src/Core/util/ConfigureVectorization.h
  eigen_spares_emscripten REGEX "EIGEN_COMP_EMSCRIPTEN")
if(NOT eigen_spares_emscripten)
  list(APPEND PENUMBRA_DEPENDENCY_INCLUDES ${CMAKE_CURRENT_SOURCE_DIR}/compat)
endif()

# Debian's Emscripten takes acorn from the system's Node modules, which other Nodes do not search.
if(NOT EXISTS ${EMSCRIPTEN_ROOT_PATH}/node_modules/acorn AND EXISTS /usr/share/nodejs/acorn)
  set(CMAKE_CXX_LINKER_LAUNCHER ${CMAKE_COMMAND} -E env NODE_PATH=/usr/share/nodejs)
endif()

# Both the setting's name and its default changed in 3.1.27.
if(EMSCRIPTEN_VERSION VERSION_LESS 3.1.27)
  add_link_options(-sTOTAL_STACK=2MB)
else()
  add_link_options(-sSTACK_SIZE=2MB)
endif()

# The largest Nyström matrix takes 784 MB.
add_link_options(-sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB)

add_subdirectory(../core core)

file(GLOB bindings CONFIGURE_DEPENDS bindings/*.cpp)
add_executable(penumbra_engine ${bindings})
set_target_properties(penumbra_engine PROPERTIES OUTPUT_NAME penumbra)
target_link_libraries(penumbra_engine PRIVATE penumbra::core)
# The bindings only move data, so size counts for more than speed.
target_compile_options(penumbra_engine PRIVATE -Wall -Wextra -Oz)
# Linked with -Oz, memcpy and memset would go byte by byte, which costs a quarter of the speed.
target_link_options(penumbra_engine PRIVATE
  -Os --bind -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker -sDYNAMIC_EXECUTION=0 -sFILESYSTEM=0
  -sINCOMING_MODULE_JS_API=instantiateWasm,locateFile)

if(PENUMBRA_BUILD_TESTS)
  add_subdirectory(../tests/bench bench)
endif()
