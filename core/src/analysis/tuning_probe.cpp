#include "analysis/tuning_probe.hpp"

#include <algorithm>
#include <utility>

#include "fields/boundary_values.hpp"
#include "fields/error_quadrature.hpp"
#include "fields/nodal_current.hpp"
#include "methods/paper/galerkin.hpp"
#include "penumbra/error.hpp"
#include "penumbra/solvers/measure.hpp"
#include "penumbra/solvers/solve.hpp"
#include "spaces/sampled_space.hpp"

namespace penumbra {
namespace {

std::optional<Solution> accurate_solution(const Solution& untuned, Method method,
                                          const Progress& progress) {
  const Problem& given = untuned.problem;
  // Tuning may gain a factor of 30, and the reference must stay well below that.
  const double tolerance = std::clamp(untuned.error_estimate.global / 300, 1e-9, 1e-4);
  try {
    Solution reference =
        solve({given.shape, given.k, given.incidence_deg, method, tolerance}, progress);
    // The probe reads only the forms of one smooth obstacle.
    if (on_edges(reference.current) != nullptr)
      return accurate_solution(untuned, Method::nystrom, progress);
    if (reference_warning(untuned.error_estimate, reference)) return std::nullopt;
    return reference;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::too_large && error.code() != ErrorCode::unsupported) throw;
    return std::nullopt;
  }
}

}  // namespace

double Approximation::local_error(const Space& other) const {
  std::vector<bool> counted(terms.size());
  double sum = 0;
  for (std::size_t j = 0; j < space.size(); ++j) {
    // Narrowing an overlap again may change its last digit.
    const Patch& a = space[j];
    const Patch& b = other[j];
    const double change = std::abs(a.begin - b.begin) + std::abs(a.end - b.end) +
                          std::abs(a.window.rise.steepness - b.window.rise.steepness) +
                          std::abs(a.window.fall.steepness - b.window.fall.steepness);
    if (change < 1e-9) continue;
    for (const std::size_t i : supports[j]) {
      if (!counted[i]) sum += terms[i];
      counted[i] = true;
    }
  }
  return sum;
}

std::optional<TuningProbe> TuningProbe::make(const Problem& problem, Method reference_method,
                                             const Progress& progress) {
  const SimpleScene scene(problem.shape, problem.k, problem.incidence_deg);
  const Solution untuned = solve(problem, progress);
  std::optional<Solution> reference = accurate_solution(untuned, reference_method, progress);
  if (!reference) return std::nullopt;
  if (const auto* nodal = std::get_if<NodalCurrent>(&reference->current)) {
    return TuningProbe(scene, untuned, to_expansion(*nodal));
  }
  return TuningProbe(scene, untuned, std::move(reference->current));
}

TuningProbe::TuningProbe(const SimpleScene& scene, const Solution& untuned, Current reference)
    : problem_(untuned.problem),
      scene_(scene),
      regions_(scene),
      reference_(std::move(reference)),
      untuned_(design_of(options_of(untuned.problem))),
      untuned_errors_(errors_of(untuned)) {
  const ErrorQuadrature rule = error_quadrature(scene_);
  const std::vector<Complex> exact = evaluate(scene_, reference_, rule.t);
  for (std::size_t i = 0; i < exact.size(); ++i) {
    const double term = rule.weights[i] * std::norm(exact[i]);
    squared_norm_ += term;
    if (rule.shadow[i]) squared_shadow_norm_ += term;
  }
}

Approximation TuningProbe::approximate(const SpaceDesign& design) const {
  Approximation result{paper_space(regions_, design), {}, {}, {}};
  const SampledSpace sampled(scene_, result.space, outer_rule(scene_, result.space, 3));
  const BoundaryRule& rule = sampled.rule();
  const std::vector<Complex> exact = evaluate(scene_, reference_, rule.t);
  const std::vector<Complex> best = sampled.combine(best_approximation(sampled, exact));
  double total = 0;
  double in_shadow = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    result.terms.push_back(rule.weights[i] * std::norm(best[i] - exact[i]));
    total += result.terms[i];
    if (scene_.in_shadow(rule.t[i])) in_shadow += result.terms[i];
  }
  result.errors = {std::sqrt(total / squared_norm_), std::sqrt(in_shadow / squared_shadow_norm_)};
  for (std::size_t j = 0; j < result.space.size(); ++j) {
    result.supports.push_back(sampled.support(j));
  }
  return result;
}

RelativeErrors TuningProbe::galerkin_errors(const SpaceParameters& parameters) const {
  SolverOptions options = options_of(problem_);
  options.parameters = parameters;
  return errors_of(solve_galerkin(scene_, options));
}

RelativeErrors TuningProbe::errors_of(const Solution& solution) const {
  const Space& space = std::get<Expansion>(solution.current).space;
  const ErrorQuadrature rule = error_quadrature(scene_, patch_ends(scene_.curve(), space));
  return relative_errors(rule, evaluate(scene_, solution.current, rule.t),
                         evaluate(scene_, reference_, rule.t));
}

}  // namespace penumbra
