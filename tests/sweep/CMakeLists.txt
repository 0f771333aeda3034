file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(penumbra_sweep ${sources})
target_link_libraries(penumbra_sweep PRIVATE penumbra::core)
target_include_directories(penumbra_sweep PRIVATE ${PROJECT_SOURCE_DIR}/core/src)
target_compile_options(penumbra_sweep PRIVATE -Wall -Wextra -O1)
set_target_properties(penumbra_sweep PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Unoptimised and sanitized builds take several times as long for each scene.
add_test(NAME sweep COMMAND penumbra_sweep quick $<IF:$<CONFIG:Debug>,1-4,1-28>)
add_test(NAME resonance_sweep COMMAND penumbra_sweep resonance $<IF:$<CONFIG:Debug>,26-27,1-30>)
add_test(NAME metal_sweep COMMAND penumbra_sweep metal $<IF:$<CONFIG:Debug>,4-4,3-11>)
add_test(NAME convex_sweep COMMAND penumbra_sweep convex $<IF:$<CONFIG:Debug>,2-3,11-17>)
# Its space has no phase, and its error gathers at a corner.
add_test(NAME corner_reading COMMAND penumbra_sweep convex 269)
