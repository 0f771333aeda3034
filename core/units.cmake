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

# Every page downloads the WebAssembly module, so there only the inner loops are compiled for speed.
# Later lines win.
if(EMSCRIPTEN)
  optimise_for(-Os fields/* geometry/* geometry/fit/* methods/*/* scene/* spaces/*
    math/block_order math/krylov_space multipole/plan multipole/costs multipole/orders)
  optimise_for(-Oz api/* analysis/* methods/* methods/paper/* methods/series/*
    methods/nystrom/nystrom methods/creeping/creeping methods/panels/panels
    methods/panels/panel_limits methods/panels/refinement methods/panels/panel_operator
    geometry/fit geometry/path geometry/shape geometry/shape_edges geometry/outline_facts
    geometry/fit/breaks geometry/fit/piecewise geometry/fit/warnings geometry/fit/stretch_fit
    scene/difference scene/grounding scene/input_checks scene/layout scene/materials scene/scene
    scene/sources spaces/paper_* spaces/lit_junctions spaces/corner_grading fields/circle_scene
    fields/powers)
  optimise_for(-O3 fields/source_panels fields/local_expansion fields/nodal_field geometry/curve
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
