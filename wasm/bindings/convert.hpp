#pragma once

#include "penumbra/geometry/fit.hpp"
#include "penumbra/solvers/response.hpp"
#include "values.hpp"

/// The JavaScript forms of problems and solutions, as wasm/src/pool/operations.ts types them.
namespace penumbra::bindings {

inline constexpr Names<Method, 9> method_names{{"auto", "creeping", "algebraic-cov", "trig-cov",
                                                "algebraic", "trig", "nystrom", "series",
                                                "panels"}};
inline constexpr Names<Precision, 2> precision_names{{"full", "picture"}};
inline constexpr Names<Trace, 2> trace_names{{"current", "field"}};

/// Sets the problem's material, and its shape or its obstacles.
void read_geometry(const val& geometry, Problem& problem);
val write_curve(const Shape& shape);
val write_fit(const OutlineFit& fit);

Problem read_problem(const val& problem);
/// The keys that choose the method and its space. The caller has the others in its own words.
val write_settings(const Problem& problem);
/// Adds what the fits of the `given` problem's outlines mean for a solve of `problem`.
void add_fit_warnings(const val& given, const Problem& problem, std::vector<std::string>& warnings);

/// JSON has no infinity.
val write_bounded(double value);
val write_errors(const RelativeErrors& errors);
val write_far_field(std::span<const Complex> field);
val write_readings(std::span<const ReceiverReading> readings);

Solution read_solution(const val& solution);
val write_solution(const Solution& solution);

}  // namespace penumbra::bindings
