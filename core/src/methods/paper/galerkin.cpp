#include "methods/paper/galerkin.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "methods/paper/galerkin_trapezoidal.hpp"
#include "operators/levin_assembly.hpp"
#include "penumbra/error.hpp"
#include "scene/hollows.hpp"
#include "scene/rounding.hpp"
#include "spaces/sampled_space.hpp"

namespace penumbra {
namespace {

/// Outer points for each function. The residual oscillates, and fewer points alias it.
constexpr double oversampling = 4;
constexpr double row_tolerance = 1e-8;

/// The combined-field equation at the points of the outer rule.
struct SampledEquation {
  SampledSpace basis;
  Matrix images;
  std::vector<Complex> data;
};

SampledEquation sample_equation(const SimpleScene& scene, const Space& space,
                                const Progress& progress) {
  SampledSpace basis(scene, space, outer_rule(scene, space, oversampling));
  const std::vector<double>& points = basis.rule().t;
  Matrix images = combined_field_rows(scene, space, points, row_tolerance, progress);
  std::vector<Complex> data;
  data.reserve(points.size());
  for (const double t : points) data.push_back(combined_field_data(scene, scene.curve().at(t)));
  return {std::move(basis), std::move(images), std::move(data)};
}

struct CurrentNorms {
  double global = 0;
  double shadow = 0;
};

CurrentNorms squared_norms(const SimpleScene& scene, const BoundaryRule& rule,
                           std::span<const Complex> values) {
  CurrentNorms sums;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double term = rule.weights[i] * std::norm(values[i]);
    sums.global += term;
    if (scene.in_shadow(rule.t[i])) sums.shadow += term;
  }
  return sums;
}

/// The error is R⁻¹ of the residual. The factors that stand for R⁻¹ here are empirical;
/// docs/paper.md gives the sweep that they come from.
RelativeErrors estimate_error(const SimpleScene& scene, const SampledEquation& equation,
                              const Current& solved) {
  std::vector<Complex> values = multiply(equation.images, std::get<Expansion>(solved).coefficients);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= equation.data[i];
  const BoundaryRule& rule = equation.basis.rule();
  const CurrentNorms residual = squared_norms(scene, rule, values);
  const CurrentNorms current = squared_norms(scene, rule, evaluate(scene, solved, rule.t));
  const double k = scene.k();
  // R is ½ on what varies faster than the wave, as the error does at low k, and larger otherwise.
  const double gain = 1 + 1 / (1 + k / 100);
  // R magnifies the creeping waves that the space misses, and lit errors leak into the shadow.
  const double in_shadow =
      std::min(1.0, std::cbrt(300 / k)) * residual.shadow + square(0.15) * residual.global;
  // Fock's theory gives ‖η‖² ≈ 0.7k in any shadow. A poor η̂ must not hide behind its own size.
  const double shadow_norm = std::min(current.shadow, 0.7 * k + 1);
  // The residual cannot see the error of the rows that it is made from.
  const double floor = row_tolerance + phase_rounding(scene);
  return {std::max(floor, gain * std::sqrt(residual.global / current.global)),
          std::max(floor, gain * std::sqrt(in_shadow / shadow_norm))};
}

std::vector<std::string> warnings_for(const SimpleScene& scene, const RelativeErrors& estimate) {
  constexpr RelativeErrors poor{.global = 0.03, .shadow = 0.2};
  if (estimate.global <= poor.global && estimate.shadow <= poor.shadow) return {};
  const std::string cause = Hollows(scene.curve()).reflect_twice(scene.direction())
                                ? "Waves reflect more than once in a hollow of the obstacle, and "
                                  "this space holds only the incident wave's phase. "
                                : "";
  return {"The current is poorly resolved: its estimated error is " + to_text(estimate.global, 2) +
          " overall and " + to_text(estimate.shadow, 2) + " in the shadow. " + cause +
          "Raise the degree, tune the parameters, or use the method \"auto\"."};
}

}  // namespace

Quadrature quadrature_of(const SolverOptions& options) {
  if (options.equation == Equation::cfie) return options.quadrature.value_or(Quadrature::levin);
  if (options.quadrature != Quadrature::levin) return Quadrature::trapezoidal;
  throw Error(ErrorCode::unsupported, "quadrature",
              "quadrature is \"levin\", which the equation \"star\" does not have. Use the "
              "quadrature \"trapezoidal\" or the equation \"cfie\".");
}

SpaceDesign design_of(const SolverOptions& options) {
  if (!is_paper_space(options.method)) {
    throw Error(ErrorCode::invalid_input, "method",
                "method must be a space with parameters: \"algebraic-cov\", \"trig-cov\", "
                "\"algebraic\" or \"trig\".");
  }
  const Method method = options.method;
  const bool periodic = method == Method::trig_cov || method == Method::trig;
  return {.change_of_variables = method == Method::algebraic_cov || method == Method::trig_cov,
          .basis = periodic ? Basis::trigonometric : Basis::legendre,
          .intervals = options.intervals,
          .levels = options.levels,
          .degrees = options.degrees,
          .parameters = options.parameters};
}

SolverOptions with_paper_defaults(const SimpleScene& scene, SolverOptions options) {
  options.quadrature = quadrature_of(options);
  const SpaceDesign design = with_defaults(scene, design_of(options));
  options.degrees = design.degrees;
  options.parameters = design.parameters;
  return options;
}

Solution solve_galerkin(const SimpleScene& scene, const SolverOptions& options,
                        const Progress& progress) {
  const Quadrature quadrature = quadrature_of(options);
  const SpaceDesign design = with_defaults(scene, design_of(options));
  Space space = paper_space(Regions(scene), design);

  DenseSolution system;
  if (quadrature == Quadrature::trapezoidal) {
    system = solve_trapezoidal(scene, space, options.equation, progress);
  }
  // The estimate always comes from these rows, so it also judges the trapezoidal rule.
  const SampledEquation equation = sample_equation(scene, space, progress);
  if (quadrature == Quadrature::levin) {
    system = galerkin_coefficients(equation.basis, equation.images, equation.data);
  }

  Solution solution;
  solution.method = options.method;
  solution.dofs = static_cast<int>(system.x.size());
  solution.current = Expansion{std::move(space), std::move(system.x)};
  solution.error_estimate = estimate_error(scene, equation, solution.current);
  solution.warnings = warnings_for(scene, solution.error_estimate);
  solution.condition_number = system.condition_number;
  return solution;
}

}  // namespace penumbra
