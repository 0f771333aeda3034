# Every page downloads the WebAssembly module, so there only the inner loops are compiled for speed.
if(NOT EMSCRIPTEN)
  return()
endif()

function(optimise_for level)
  list(TRANSFORM ARGN PREPEND src/)
  list(TRANSFORM ARGN APPEND .cpp)
  file(GLOB files ${ARGN})
  set_source_files_properties(${files} PROPERTIES COMPILE_OPTIONS ${level})
endfunction()

# Later lines win.
optimise_for(-Os fields/* geometry/* geometry/fit/* methods/*/* scene/* spaces/*
  math/block_order math/krylov_space multipole/plan multipole/costs multipole/orders)
optimise_for(-Oz api/* analysis/* methods/* methods/paper/* methods/series/*
  methods/nystrom/nystrom methods/creeping/creeping methods/panels/panels methods/panels/panel_limits
  methods/panels/refinement methods/panels/panel_operator
  geometry/fit geometry/path geometry/shape geometry/shape_edges geometry/outline_facts
  geometry/fit/breaks geometry/fit/piecewise geometry/fit/warnings geometry/fit/stretch_fit
  scene/difference scene/grounding scene/input_checks scene/layout scene/materials scene/scene
  scene/sources spaces/paper_* spaces/lit_junctions spaces/corner_grading fields/circle_scene
  fields/powers)
optimise_for(-O3 fields/source_panels fields/local_expansion fields/nodal_field geometry/curve
  methods/panels/panel_block spaces/panel)
