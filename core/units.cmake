# Sets `units` to the files that the library compiles. Most of a small source's time goes on the
# standard headers, so each folder is compiled as one unit.

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} src/*.cpp)

function(optimise_for level)
  list(TRANSFORM ARGN REPLACE "(.+)" "src/\\1.cpp")
  file(GLOB files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  foreach(file IN LISTS files)
    set(level_of_${file} ${level} PARENT_SCOPE)
  endforeach()
endfunction()

# Pages download the WebAssembly engine, so there only the inner loops are compiled for speed.
# Later lines win.
if(EMSCRIPTEN)
  optimise_for(-Oz api/* analysis/* fields/* geometry/* geometry/fit/* methods/* methods/*/*
    scene/* spaces/* math/block_order math/roots multipole/costs multipole/orders multipole/plan
    operators/wall_equation)
  optimise_for(-Os fields/circle_modes fields/circle_near_field fields/circle_series fields/edge_values
    fields/fringe_filter fields/layer_field fields/picture fields/sampled_arcs fields/sampled_mean
    geometry/edge geometry/edge_form geometry/locator geometry/point_box geometry/stretch
    geometry/stretch_tree geometry/vector_series geometry/fit/arc_regression geometry/fit/regression
    geometry/fit/series math/block_lu math/chebyshev math/gauss math/gmres math/krylov_space
    methods/creeping/collocation methods/creeping/convex_collocation
    methods/panels/far_interactions methods/panels/operator_entries math/skeleton
    multipole/fast_sum multipole/interactions multipole/level multipole/sum_far_pattern
    multipole/sum_field multipole/tree operators/cell operators/singular_window scene/illumination
    spaces/edge_patch spaces/edge_phase spaces/patch spaces/sampled_space)
  optimise_for(-O3 fields/source_panels fields/local_expansion geometry/curve
    methods/panels/panel_block spaces/panel)
endif()

set(units)
foreach(source IN LISTS sources)
  get_filename_component(folder ${source} DIRECTORY)
  # Eigen takes as long to compile as a whole folder, and hardly ever changes.
  if(source STREQUAL src/math/dense.cpp)
    set(folder src/dense)
  endif()
  set(unit ${CMAKE_CURRENT_BINARY_DIR}/${folder}/unit${level_of_${source}}.cpp)
  string(MAKE_C_IDENTIFIER ${unit} name)
  string(APPEND text_of_${name} "#include \"${CMAKE_CURRENT_SOURCE_DIR}/${source}\"  // NOLINT\n")
  set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS "${level_of_${source}}")
  list(APPEND units ${unit})
endforeach()
list(REMOVE_DUPLICATES units)
foreach(unit IN LISTS units)
  string(MAKE_C_IDENTIFIER ${unit} name)
  file(CONFIGURE OUTPUT ${unit} CONTENT "${text_of_${name}}" @ONLY)
endforeach()
