#include "methods/nystrom/nystrom.hpp"

#include <doctest/doctest.h>

#include <random>

#include "methods/nystrom/nystrom_grid.hpp"
#include "operators/kress.hpp"
#include "penumbra/limits.hpp"
#include "penumbra/solvers/measure.hpp"
#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"
#include "support/reference.hpp"
#include "support/refusal.hpp"
#include "support/shapes.hpp"

using namespace penumbra;
using namespace penumbra::testing;

namespace {

Problem nystrom(const Shape& shape, double k, double tolerance,
                Equation equation = Equation::cfie) {
  Problem problem{shape, k, 25, Method::nystrom, tolerance};
  problem.equation = equation;
  return problem;
}

SimpleScene scene_of(const Problem& problem) {
  return {problem.shape, problem.k, problem.incidence_deg};
}

/// Against the combined-field solution on a much finer grid.
void check_honest(const Problem& problem) {
  const Solution solution = solve(problem);
  Solution finer = solution;
  const std::size_t nodes = 2 * static_cast<std::size_t>(0.8 * solution.dofs + 30);
  finer.current = solve_on_grid(scene_of(problem), Equation::cfie, nodes, 1e-14).current;
  const RelativeErrors errors = measure_error(solution, finer);
  CHECK(solution.converged);
  CHECK(errors.worst() <= problem.tolerance);
  CHECK(errors.global <= solution.error_estimate.global);
  CHECK(errors.shadow <= solution.error_estimate.shadow);
  CHECK(solution.error_estimate.worst() < 5 * errors.worst() + 1e-12);
}

}  // namespace

TEST_CASE("Nystrom agrees with the files up to k = 400") {
  for (const std::string& name : reference_names()) {
    CAPTURE(name);
    Reference file = load_reference(name);
    if (file.problem.k > 400) continue;
    file.problem.tolerance = 1e-10;
    const Solution solution = solve_nystrom(file.scene(), options_of(file.problem));
    CHECK(solution.converged);
    CHECK(errors_against(file, solution.current).worst() < 1e-10);
  }
}

TEST_CASE("Nystrom gives Kress's far field of the kite") {
  const double forward = 0;
  const Solution solution = solve({kite(), 1, 0, Method::nystrom, 1e-10});
  CHECK(std::abs(far_field(solution, {&forward, 1})[0] - Complex(-1.62745750, 0.60222591)) < 1e-8);
}

TEST_CASE("both equations give one current, at the circle's interior resonances too") {
  // The first zero of J₀ is a Dirichlet eigenvalue, and the first zero of J₁′ a Neumann one.
  const std::vector<std::pair<Shape, double>> cases{{circle(), 2.404825557695773},
                                                    {circle(), 1.841183781340659},
                                                    {ellipse(2, 1), 1e-3},
                                                    {kite(), 30},
                                                    {flower(5, 0.3), 10}};
  for (const auto& [shape, k] : cases) {
    const Solution combined = solve(nystrom(shape, k, 1e-10));
    const Solution star = solve(nystrom(shape, k, 1e-10, Equation::star));
    CHECK(measure_error(star, combined).worst() < 2e-10);
    CHECK(measure_error(star, reference_for(star)).worst() < 1e-10);
  }
}

TEST_CASE("the estimate is honest on thin, rough, pinched and trapping shapes") {
  for (const Shape& shape :
       {ellipse(1, 0.03), flower(7, 0.3), flower(100, 1e-5), peanut(0.02), horseshoe(2.9)}) {
    check_honest(nystrom(shape, 2e-3, 1e-6));
    check_honest(nystrom(shape, 15, 0.1));
    check_honest(nystrom(shape, 15, 1e-8));
  }
}

TEST_CASE("the estimate is honest on random shapes") {
  std::mt19937 generator(7);
  const auto uniform = [&] { return static_cast<double>(generator()) / 0x1p32; };
  for (int trial = 0; trial < 30; ++trial) {
    CAPTURE(trial);
    Shape shape = flower(2 + generator() % 6, 0.35 * uniform());
    const double squash = std::pow(5.0, -uniform());
    for (double& coefficient : shape.y.sin) coefficient *= squash;
    const double k = std::pow(30.0, uniform());
    Problem problem = nystrom(shape, k, std::pow(10.0, -1 - 8 * uniform()),
                              trial % 3 == 0 ? Equation::star : Equation::cfie);
    problem.incidence_deg = 360 * uniform();
    check_honest(problem);
  }
}

TEST_CASE("where GMRES stalls, LU takes over") {
  const Problem problem = nystrom(ellipse(1, 0.01), 60, 1e-3, Equation::star);
  const SimpleScene scene = scene_of(problem);
  int assemblies = 0;
  const GridSolution solution =
      solve_on_grid(scene, Equation::star, 280, 1e-15, [&](std::string_view stage, double done) {
        assemblies += stage == "assembling" && done == 0 ? 1 : 0;
      });
  REQUIRE(assemblies > 1);
  const KressOperator kress(scene, Equation::star, 280);
  CHECK(max_difference(multiply(kress.matrix(), solution.current.values), kress.right_hand_side()) <
        1e-10);
}

TEST_CASE("the condition number is a lower bound within a factor of 2") {
  const Problem problem = nystrom(kite(), 20, 1e-8);
  const Solution solution = solve(problem);
  const KressOperator kress(scene_of(problem), Equation::cfie, solution.dofs);
  const double direct =
      SquareFactors(kress.matrix()).solve(kress.right_hand_side()).condition_number;
  CHECK(solution.condition_number.value_or(0) > direct / 2);
  CHECK(solution.condition_number.value_or(0) < 1.1 * direct);
}

TEST_CASE("a tolerance below rounding gives the best answer, and says so") {
  const Solution solution = solve(nystrom(kite(), 20, 1e-16));
  CHECK_FALSE(solution.converged);
  REQUIRE(solution.warnings.size() == 1);
  CHECK(solution.warnings[0].find("rounding") != std::string::npos);
  CHECK(solution.error_estimate.worst() < 1e-12);
  CHECK(solution.dofs < 400);
}

TEST_CASE("too high a k is refused with the largest that fits, in the user's unit") {
  const Problem problem = nystrom(ellipse(200, 100), 50, 1e-6);
  const Error error = refusal([&] { solve(problem); });
  const double k = error.details().limit.value();
  CHECK(error.code() == ErrorCode::too_large);
  CHECK(std::string(error.what()).find("at most " + to_text(k)) != std::string::npos);
  CHECK(nystrom_unknowns(SimpleScene(problem.shape, k, 0), 1e-6) <= limits::max_nystrom_unknowns);
  CHECK(nystrom_unknowns(SimpleScene(problem.shape, 1.01 * k, 0), 1e-6) >
        limits::max_nystrom_unknowns);
}

TEST_CASE("shapes that a method or an equation cannot take are refused with the reason") {
  const Error star = refusal([] { solve(nystrom(horseshoe(2.5), 3, 1e-6, Equation::star)); });
  CHECK(star.code() == ErrorCode::unsupported);
  CHECK(std::string(star.what()).find("star-shaped") != std::string::npos);
  CHECK(refusal([] { solve({ellipse(1, 1.000001), 3, 0, Method::series}); }).field() == "method");
}
