add_executable(penumbra_bench EXCLUDE_FROM_ALL core.cpp)
target_link_libraries(penumbra_bench PRIVATE penumbra::core)
target_include_directories(penumbra_bench PRIVATE ${PROJECT_SOURCE_DIR}/core/src)
target_compile_options(penumbra_bench PRIVATE -Wall -Wextra -fno-math-errno)
set_target_properties(penumbra_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(EMSCRIPTEN)
  target_include_directories(penumbra_bench SYSTEM PRIVATE ${PENUMBRA_DEPENDENCY_INCLUDES})
  # Function names stay in, so that `node --cpu-prof` shows them.
  target_link_options(penumbra_bench PRIVATE -sENVIRONMENT=node -sSINGLE_FILE --profiling-funcs)
  # Emscripten writes CommonJS, and this package is made of ES modules.
  file(WRITE ${PROJECT_BINARY_DIR}/package.json "{ \"type\": \"commonjs\" }\n")
else()
  target_include_directories(penumbra_bench SYSTEM PRIVATE ${PENUMBRA_BOOST_INCLUDE})
endif()
