#include <algorithm>
#include <limits>

#include "convert.hpp"
#include "penumbra/solvers/describe.hpp"

namespace penumbra::bindings {
namespace {

constexpr Names<Coordinate, 2> coordinate_names{{"parameter", "arc-length"}};
constexpr Names<Phase, 4> phase_names{{"incident", "forward", "backward", "none"}};
constexpr Names<Basis, 2> basis_names{{"legendre", "trigonometric"}};

/// JSON has no infinity.
val write_bounded(double value) { return val(std::min(value, std::numeric_limits<double>::max())); }

Ramp read_ramp(const val& ramp) {
  return {ramp["width"].as<double>(), ramp["steepness"].as<double>()};
}

val write_ramp(const Ramp& ramp) {
  return object({{"width", val(ramp.width)}, {"steepness", val(ramp.steepness)}});
}

Patch read_patch(const val& patch) {
  return {.name = patch["name"].as<std::string>(),
          .coordinate = coordinate_names.read(patch["coordinate"]),
          .begin = patch["begin"].as<double>(),
          .end = patch["end"].as<double>(),
          .anchor = patch["anchor"].as<double>(),
          .growth = patch["growth"].as<double>(),
          .phase = phase_names.read(patch["phase"]),
          .basis = basis_names.read(patch["basis"]),
          .degree = patch["degree"].as<int>(),
          .window = {read_ramp(patch["rise"]), read_ramp(patch["fall"])}};
}

val write_patch(const Patch& patch) {
  return object({{"name", val(patch.name)},
                 {"coordinate", coordinate_names.write(patch.coordinate)},
                 {"begin", val(patch.begin)},
                 {"end", val(patch.end)},
                 {"anchor", val(patch.anchor)},
                 {"growth", val(patch.growth)},
                 {"phase", phase_names.write(patch.phase)},
                 {"basis", basis_names.write(patch.basis)},
                 {"degree", val(patch.degree)},
                 {"rise", write_ramp(patch.window.rise)},
                 {"fall", write_ramp(patch.window.fall)}});
}

Current read_current(const val& current) {
  const auto kind = current["kind"].as<std::string>();
  if (kind == "circle") return CircleCurrent{};
  std::vector<Complex> values = read_pairs<Complex>(current["re"], current["im"]);
  if (kind == "nodal") return NodalCurrent{std::move(values)};
  return Expansion{read_list(current["patches"], read_patch), std::move(values)};
}

val write_current(const Current& current) {
  if (const auto* nodal = std::get_if<NodalCurrent>(&current)) {
    val result = complex_array(nodal->values, number_list);
    result.set("kind", val("nodal"));
    return result;
  }
  if (const auto* expansion = std::get_if<Expansion>(&current)) {
    val result = complex_array(expansion->coefficients, number_list);
    result.set("kind", val("expansion"));
    result.set("patches", list(expansion->space, write_patch));
    return result;
  }
  return object({{"kind", val("circle")}});
}

val write_interval(const SupportInterval& interval) {
  return object({{"name", val(interval.name)},
                 {"from", val(interval.from)},
                 {"to", val(interval.to)},
                 {"degree", val(interval.degree)},
                 {"phase", phase_names.write(interval.phase)}});
}

}  // namespace

val write_errors(const RelativeErrors& errors) {
  return object(
      {{"global", write_bounded(errors.global)}, {"shadow", write_bounded(errors.shadow)}});
}

Solution read_solution(const val& given) {
  Solution solution;
  solution.problem = read_problem(given["problem"]);
  solution.method = method_names.read(given["method"]);
  solution.dofs = given["dofs"].as<int>();
  const val estimate = given["errorEstimate"];
  solution.error_estimate = {estimate["global"].as<double>(), estimate["shadow"].as<double>()};
  solution.converged = given["converged"].as<bool>();
  solution.current = read_current(given["current"]);
  return solution;
}

val write_solution(const Solution& solution) {
  val result = object({{"problem", write_problem(solution.problem)},
                       {"method", method_names.write(solution.method)},
                       {"dofs", val(solution.dofs)},
                       {"errorEstimate", write_errors(solution.error_estimate)},
                       {"converged", val(solution.converged)},
                       {"warnings", val::array(solution.warnings)}});
  if (solution.condition_number) {
    result.set("conditionNumber", write_bounded(*solution.condition_number));
  }
  result.set("intervals", list(support_intervals(solution), write_interval));
  result.set("current", write_current(solution.current));
  return result;
}

}  // namespace penumbra::bindings
