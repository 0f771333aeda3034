#pragma once

#include <emscripten/bind.h>

#include "convert.hpp"

/// The entries of `Operations` in wasm/src/pool/operations.ts are functions of this one form.
namespace penumbra::bindings {

using Operation = val (*)(const val& input, const Progress& progress);

/// Returns `{ value }` or `{ error }`. No exception may reach JavaScript, where it would lose its
/// message and leak the stack.
val guarded(Operation operation, const val& input, const val& listener);

template <Operation operation>
void expose(const char* name) {
  emscripten::function(
      name,
      +[](const val& input, const val& listener) { return guarded(operation, input, listener); });
}

inline Problem problem_of(const val& input) { return read_problem(input["problem"]); }
inline Solution solution_of(const val& input) { return read_solution(input["solution"]); }
inline std::vector<double> parameters_of(const val& input) { return read_numbers(input["t"]); }
inline std::size_t obstacle_of(const val& input) { return input["obstacle"].as<unsigned>(); }
inline Trace trace_of(const val& input) { return trace_names.read(input["trace"]); }
inline std::vector<Vec2> points_of(const val& input) {
  return read_pairs<Vec2>(input["x"], input["y"]);
}

}  // namespace penumbra::bindings
