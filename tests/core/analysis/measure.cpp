#include "penumbra/solvers/measure.hpp"

#include <doctest/doctest.h>

#include "fields/error_quadrature.hpp"
#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"
#include "support/reference.hpp"
#include "support/refusal.hpp"

using namespace penumbra;
using namespace penumbra::testing;

namespace {

/// The slow twin of `measure_error`: the midpoint rule.
RelativeErrors midpoint_errors(const Solution& solution, const Solution& reference, int points) {
  const Problem& problem = solution.problem;
  const SimpleScene scene(problem.shape, problem.k, problem.incidence_deg);
  ErrorQuadrature rule;
  for (int j = 0; j < points; ++j) {
    rule.t.push_back(two_pi * (j + 0.5) / points);
    rule.weights.push_back(scene.curve().at(rule.t.back()).speed());
    rule.shadow.push_back(scene.in_shadow(rule.t.back()));
  }
  return relative_errors(rule, evaluate(scene, solution.current, rule.t),
                         evaluate(scene, reference.current, rule.t));
}

}  // namespace

TEST_CASE("measured errors agree with a fine midpoint rule") {
  const std::vector<Problem> problems{{kite(), 50, 14, Method::algebraic_cov},
                                      {ellipse(1, 0.1), 20, 60, Method::nystrom, 1e-3},
                                      {circle(), 1e4, 0, Method::algebraic_cov},
                                      {ellipse(2, 1), 1e5, 20, Method::creeping, 1e-4}};
  for (const Problem& problem : problems) {
    CAPTURE(problem.k);
    const Solution solution = solve(problem);
    const Solution reference = reference_for(solution);
    const RelativeErrors measured = measure_error(solution, reference);
    const RelativeErrors expected = midpoint_errors(solution, reference, 100'003);
    CHECK(std::abs(measured.global / expected.global - 1) < 0.02);
    CHECK(std::abs(measured.shadow / expected.shadow - 1) < 0.02);
    CHECK(reference.converged);
    CHECK_FALSE(reference_warning(measured, reference).has_value());
  }
}

TEST_CASE("the error quadrature has the boundary's length, and stops growing with k") {
  for (const double k : {1e-3, 100.0, 1e7}) {
    const ErrorQuadrature rule = error_quadrature(SimpleScene(circle(), k, 33));
    double shadow = 0;
    for (std::size_t q = 0; q < rule.t.size(); ++q) shadow += rule.shadow[q] ? rule.weights[q] : 0;
    CHECK(shadow == doctest::Approx(pi).epsilon(1e-12));
    CHECK(rule.t.size() < 10'000);
  }
}

TEST_CASE("the reference is the series, Nystrom or a tighter creeping solve, in that order") {
  const auto chosen = [](const Problem& problem, std::optional<Method> method = {}) {
    return reference_for(solve(problem), method).method;
  };
  CHECK(chosen({circle(2), 1e4}) == Method::series);
  CHECK(chosen({ellipse(2, 1), 60}) == Method::nystrom);
  CHECK(chosen({ellipse(2, 1), 1e4}) == Method::creeping);
  CHECK(chosen({ellipse(2, 1), 400}, Method::automatic) == Method::creeping);
  CHECK(chosen({circle(), 10}, Method::nystrom) == Method::nystrom);
  CHECK(refusal([&] { chosen({kite(), 1}, Method::trig); }).field() == "reference");
  CHECK(refusal([&] { chosen({kite(), 1}, Method::series); }).code() == ErrorCode::unsupported);
}

TEST_CASE("a Nystrom solution is never measured on its own grid") {
  for (const std::optional<Method> method : {std::optional<Method>(), {Method::automatic}}) {
    const Solution solution = solve({kite(), 3, 0, Method::nystrom, 1e-14});
    CHECK(reference_for(solution, method).dofs > solution.dofs);
  }
}

TEST_CASE("a reference that is no better than the solution says so") {
  const Solution series = solve({circle(), 50, 0, Method::series});
  for (const Method method : {Method::series, Method::creeping}) {
    const Solution reference = reference_for(series, method);
    CHECK_FALSE(reference.converged);
    CHECK(reference.warnings.size() == 1);
    CHECK(reference_warning(measure_error(series, reference), reference).has_value());
  }
}

TEST_CASE("the pointwise error is the difference over the root mean square, at the user's t") {
  const Shape clockwise{{{3, 2}, {}}, {{}, {0, -2}}};
  const Solution solution = solve({clockwise, 25, 40, Method::algebraic_cov});
  const Solution reference = reference_for(solution);
  std::vector<double> t(400);
  for (std::size_t j = 0; j < t.size(); ++j) t[j] = two_pi * static_cast<double>(j) / 400;
  const std::vector<Complex> exact = surface_current(reference, t);
  double mean_square = 0;
  for (const Complex value : exact) mean_square += std::norm(value) / 400;
  const double expected =
      std::abs(surface_current(solution, t)[77] - exact[77]) / std::sqrt(mean_square);
  CHECK(pointwise_error(solution, reference, t)[77] / expected == doctest::Approx(1));
}

TEST_CASE("a reference for another problem is refused") {
  const Solution solution = solve({circle(), 2, 10});
  for (const Problem& other :
       {Problem{circle(), 3, 10}, Problem{circle(), 2, 11}, Problem{kite(), 2, 10}}) {
    CHECK(refusal([&] { measure_error(solution, solve(other)); }).field() == "reference");
  }
  CHECK(measure_error(solution, solve({circle(), 2, 370})).worst() < 1e-12);
}
