#include <emscripten/bind.h>
#include <emscripten/emscripten.h>
#include <emscripten/heap.h>
#include <malloc.h>

#include <new>

#include "convert.hpp"
#include "penumbra/solvers/describe.hpp"
#include "penumbra/solvers/measure.hpp"
#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"
#include "penumbra/solvers/tune.hpp"

/// One function for each entry of `Operations` in wasm/src/pool/operations.ts.
namespace penumbra::bindings {
namespace {

Problem problem_of(const val& input) { return read_problem(input["problem"]); }
Solution solution_of(const val& input) { return read_solution(input["solution"]); }
std::vector<double> parameters_of(const val& input) { return read_numbers(input["t"]); }
std::vector<Vec2> points_of(const val& input) { return read_pairs<Vec2>(input["x"], input["y"]); }
val typed(std::span<const Complex> values) { return complex_array(values, float64_array); }

/// The reference is a solution, the name of a method, or left to the core.
Solution reference_of(const val& input, const Solution& solution, const Progress& progress) {
  const val reference = input["reference"];
  if (reference.isUndefined()) return reference_for(solution, {}, progress);
  if (reference.isString()) return reference_for(solution, method_names.read(reference), progress);
  return read_solution(reference);
}

val run_fit(const val& input, const Progress& /*progress*/) {
  return write_fit(fit_outline(points_of(input)));
}

val run_solve(const val& input, const Progress& progress) {
  const Problem problem = problem_of(input);
  Solution solution = solve(problem, progress);
  if (!input["fit"].isUndefined()) {
    const OutlineFit fit = read_fit(input["fit"]);
    solution.warnings.insert(solution.warnings.end(), fit.warnings.begin(), fit.warnings.end());
    if (const auto warning = fit_distance_warning(fit, problem.k, problem.tolerance)) {
      solution.warnings.push_back(*warning);
    }
  }
  return write_solution(solution);
}

val run_tune(const val& input, const Progress& progress) {
  const Tuning tuning = tune(problem_of(input), progress);
  return object({{"parameters", write_problem(tuning.problem)["parameters"]},
                 {"k", val(tuning.k)},
                 {"before", write_errors(tuning.before)},
                 {"after", write_errors(tuning.after)},
                 {"trials", val(tuning.trials)}});
}

val run_surface_current(const val& input, const Progress& progress) {
  return typed(surface_current(solution_of(input), parameters_of(input), progress));
}

val run_slow_amplitude(const val& input, const Progress& progress) {
  return typed(slow_amplitude(solution_of(input), parameters_of(input), progress));
}

val run_far_field(const val& input, const Progress& progress) {
  const auto field = far_field(solution_of(input), read_numbers(input["anglesDeg"]), progress);
  val result = typed(field);
  result.set("scatteringWidth", float64_array(column(field, scattering_width)));
  return result;
}

val run_total_cross_section(const val& input, const Progress& /*progress*/) {
  return val(total_cross_section(solution_of(input)));
}

val run_near_field(const val& input, const Progress& progress) {
  constexpr Names<Precision, 2> precision_names{{"full", "picture"}};
  const Precision precision = precision_names.read(input["precision"]);
  return typed(near_field(solution_of(input), points_of(input), precision, progress));
}

val run_mean_field(const val& input, const Progress& progress) {
  const MeanField field =
      mean_field(solution_of(input), points_of(input), input["width"].as<double>(), progress);
  return object(
      {{"total", float64_array(field.total)}, {"scattered", float64_array(field.scattered)}});
}

val run_reference(const val& input, const Progress& progress) {
  return write_solution(reference_of(input, solution_of(input), progress));
}

val run_measure_error(const val& input, const Progress& progress) {
  const Solution solution = solution_of(input);
  const Solution reference = reference_of(input, solution, progress);
  const RelativeErrors errors = measure_error(solution, reference, progress);
  std::vector<std::string> warnings;
  if (const auto warning = reference_warning(errors, reference)) warnings.push_back(*warning);
  val result = write_errors(errors);
  result.set("reference", method_names.write(reference.method));
  result.set("warnings", val::array(warnings));
  return result;
}

val run_pointwise_error(const val& input, const Progress& progress) {
  const Solution solution = solution_of(input);
  const Solution reference = reference_of(input, solution, progress);
  return float64_array(pointwise_error(solution, reference, parameters_of(input), progress));
}

val write_shadow_boundary(const ShadowBoundary& boundary) {
  return object({{"t", val(boundary.t)},
                 {"x", val(boundary.position.x)},
                 {"y", val(boundary.position.y)},
                 {"fockLength", val(boundary.fock_length)}});
}

val run_describe(const val& input, const Progress& /*progress*/) {
  const Problem problem = problem_of(input);
  const ProblemDescription facts = describe(problem);
  return object({{"perimeter", val(facts.perimeter)},
                 {"wavelengths", val(facts.wavelengths)},
                 {"bounds", object({{"xMin", val(facts.lower.x)},
                                    {"xMax", val(facts.upper.x)},
                                    {"yMin", val(facts.lower.y)},
                                    {"yMax", val(facts.upper.y)}})},
                 {"curve", write_curve(problem.shape)},
                 {"anticlockwise", val(facts.anticlockwise)},
                 {"convex", val(facts.convex)},
                 {"shadowBoundaries", list(facts.shadow_boundaries, write_shadow_boundary)}});
}

val run_boundary(const val& input, const Progress& /*progress*/) {
  using Sample = BoundarySample;
  const auto samples = sample_boundary(problem_of(input), parameters_of(input));
  const auto each = [&](auto pick) { return float64_array(column(samples, pick)); };
  return object({{"x", each([](const Sample& s) { return s.position.x; })},
                 {"y", each([](const Sample& s) { return s.position.y; })},
                 {"normalX", each([](const Sample& s) { return s.normal.x; })},
                 {"normalY", each([](const Sample& s) { return s.normal.y; })},
                 {"arcLength", each(&Sample::arc_length)},
                 {"speed", each(&Sample::speed)},
                 {"curvature", each(&Sample::curvature)},
                 {"shadow", val::global("Uint8Array").new_(each(&Sample::shadow))}});
}

val run_physical_optics(const val& input, const Progress& /*progress*/) {
  return typed(physical_optics(problem_of(input), parameters_of(input)));
}

val run_basis(const val& input, const Progress& /*progress*/) {
  const BasisSamples basis = sample_basis(solution_of(input), input["intervalIndex"].as<unsigned>(),
                                          input["samples"].as<unsigned>());
  return object({{"u", float64_array(basis.u)},
                 {"t", float64_array(basis.t)},
                 {"arcLength", float64_array(basis.arc_length)},
                 {"window", float64_array(basis.window)},
                 {"functions", list(basis.functions, typed)}});
}

/// Passes on a change of stage at once, and other reports at about the rate a screen shows them.
Progress throttled(const val& listener) {
  if (listener.isUndefined()) return {};
  return [listener, last_stage = std::string(), last_time = 0.0](std::string_view stage,
                                                                 double fraction) mutable {
    const double now = emscripten_get_now();
    if (stage == last_stage && now - last_time < 30) return;
    last_stage = stage;
    last_time = now;
    listener(last_stage, fraction);
  };
}

val failure(ErrorCode code, const std::string& field, const std::string& message) {
  constexpr Names<ErrorCode, 4> code_names{
      {"invalid-input", "unsupported", "too-large", "internal"}};
  return object({{"error", object({{"code", code_names.write(code)},
                                   {"field", val(field)},
                                   {"message", val(message)}})}});
}

using Operation = val (*)(const val& input, const Progress& progress);

/// No exception may reach JavaScript, where it would lose its message and leak the stack.
val guarded(Operation operation, const val& input, const val& listener) {
  try {
    return object({{"value", operation(input, throttled(listener))}});
  } catch (const Error& error) {
    return failure(error.code(), error.field(), error.what());
  } catch (const std::bad_alloc&) {
    return failure(ErrorCode::too_large, "",
                   "The solver ran out of memory. Lower k, loosen the tolerance or ask for fewer "
                   "points at a time.");
  } catch (const std::exception& error) {
    return failure(ErrorCode::internal, "",
                   std::string("The solver failed (") + error.what() + "). Please report this.");
  }
}

template <Operation operation>
void expose(const char* name) {
  emscripten::function(
      name,
      +[](const val& input, const val& listener) { return guarded(operation, input, listener); });
}

val memory_use() {
  return object({{"heapBytes", val(static_cast<double>(emscripten_get_heap_size()))},
                 {"allocatedBytes", val(static_cast<double>(mallinfo().uordblks))}});
}

}  // namespace

EMSCRIPTEN_BINDINGS(penumbra) {
  expose<run_fit>("fit");
  expose<run_solve>("solve");
  expose<run_tune>("tune");
  expose<run_surface_current>("surfaceCurrent");
  expose<run_slow_amplitude>("slowAmplitude");
  expose<run_far_field>("farField");
  expose<run_total_cross_section>("totalCrossSection");
  expose<run_near_field>("nearField");
  expose<run_mean_field>("meanField");
  expose<run_reference>("reference");
  expose<run_measure_error>("measureError");
  expose<run_pointwise_error>("pointwiseError");
  expose<run_describe>("describe");
  expose<run_boundary>("boundary");
  expose<run_physical_optics>("physicalOptics");
  expose<run_basis>("basis");
  emscripten::function("memoryUse", memory_use);
}

}  // namespace penumbra::bindings
