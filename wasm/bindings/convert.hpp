#pragma once

#include "penumbra/geometry/fit.hpp"
#include "penumbra/solvers/solution.hpp"
#include "values.hpp"

/// The JavaScript forms of problems and solutions, as wasm/src/pool/operations.ts types them.
namespace penumbra::bindings {

inline constexpr Names<Method, 8> method_names{
    {"auto", "creeping", "algebraic-cov", "trig-cov", "algebraic", "trig", "nystrom", "series"}};

val write_curve(const Shape& shape);

OutlineFit read_fit(const val& fit);
val write_fit(const OutlineFit& fit);

Problem read_problem(const val& problem);
/// Everything but the shape, which the caller has in its own words.
val write_problem(const Problem& problem);

val write_errors(const RelativeErrors& errors);

Solution read_solution(const val& solution);
val write_solution(const Solution& solution);

}  // namespace penumbra::bindings
