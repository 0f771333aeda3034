#include "operation.hpp"
#include "penumbra/solvers/measure.hpp"
#include "penumbra/solvers/solve.hpp"
#include "penumbra/solvers/tune.hpp"

namespace penumbra::bindings {
namespace {

/// The reference is a solution, the name of a method, or left to the core.
Solution reference_of(const val& input, const Solution& solution, const Progress& progress) {
  const val reference = input["reference"];
  if (reference.isUndefined()) return reference_for(solution, {}, progress);
  if (reference.isString()) return reference_for(solution, method_names.read(reference), progress);
  return read_solution(reference);
}

val run_fit(const val& input, const Progress& /*progress*/) {
  constexpr Names<Corners, 2> corner_names{{"round", "keep"}};
  return write_fit(fit_outline(points_of(input), corner_names.read(input["corners"])));
}

val run_solve(const val& input, const Progress& progress) {
  const Problem problem = problem_of(input);
  Solution solution = solve(problem, progress);
  add_fit_warnings(input["problem"], problem, solution.warnings);
  return write_solution(solution);
}

val run_plan(const val& input, const Progress& /*progress*/) {
  const SolvePlan plan = plan_solve(problem_of(input), input["manyIncidences"].isTrue());
  return object({{"method", method_names.write(plan.method)},
                 {"dofs", val(plan.dofs)},
                 {"bytes", val(std::round(plan.bytes))}});
}

val run_tune(const val& input, const Progress& progress) {
  const Tuning tuning = tune(problem_of(input), progress);
  return object({{"parameters", write_settings(tuning.problem)["parameters"]},
                 {"k", val(tuning.k)},
                 {"before", write_errors(tuning.before)},
                 {"after", write_errors(tuning.after)},
                 {"trials", val(tuning.trials)}});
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
  return float64_array(
      pointwise_error(solution, reference, parameters_of(input), progress, obstacle_of(input)));
}

}  // namespace

EMSCRIPTEN_BINDINGS(solving) {
  expose<run_fit>("fit");
  expose<run_solve>("solve");
  expose<run_plan>("plan");
  expose<run_tune>("tune");
  expose<run_reference>("reference");
  expose<run_measure_error>("measureError");
  expose<run_pointwise_error>("pointwiseError");
}

}  // namespace penumbra::bindings
