#include <doctest/doctest.h>

#include "math/gauss.hpp"
#include "math/roots.hpp"
#include "penumbra/error.hpp"
#include "penumbra/solvers/measure.hpp"
#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"
#include "support/reference.hpp"
#include "support/shapes.hpp"

using namespace penumbra;
using namespace penumbra::testing;
using doctest::Contains;

namespace {

const Shape egg{{{0.3, 1.4, 0.12, 0.02}, {0, 0.2, -0.05}},
                {{-0.2, 0.1, 0.06}, {0, 0.9, 0.04, -0.02}}};

Complex far_field_at(const Solution& solution, double degrees) {
  return far_field(solution, {&degrees, 1}).front();
}

/// The radius of curvature, in the user's unit, where the wave meets the obstacle head on.
double specular_radius(const Problem& problem) {
  const SimpleScene scene(problem.shape, problem.k, problem.incidence_deg);
  const LitArc lit = lit_arc(scene);
  const double t =
      find_root([&](double at) { return dot(scene.direction(), scene.curve().at(at).velocity); },
                lit.t1, lit.t2);
  return scene.curve().frame().scale / scene.curve().at(t).curvature();
}

/// ∫|u∞|² dθ. Away from the forward peak the integrand is a smooth term plus a ripple of period
/// 2π/(k·width) that falls like 1/(kθ²), so Gauss panels resolve it near the peak and sample it
/// beyond.
double scattered_power(const Solution& solution) {
  const QuadratureRule& rule = gauss_legendre(16);
  std::vector<double> angles;
  std::vector<double> weights;
  const double lobe = 6 / solution.problem.k;
  for (double from = 0; from < pi;) {
    const double to = std::min(pi, from < 60 * lobe ? from + lobe : 1.1 * from);
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      for (const int side : {-1, 1}) {
        const double theta = from + (to - from) * (1 + rule.nodes[j]) / 2;
        angles.push_back(solution.problem.incidence_deg + side * theta * 180 / pi);
        weights.push_back(rule.weights[j] * (to - from) / 2);
      }
    }
    from = to;
  }
  const std::vector<Complex> values = far_field(solution, angles);
  double power = 0;
  for (std::size_t j = 0; j < values.size(); ++j) power += weights[j] * std::norm(values[j]);
  return power;
}

}  // namespace

TEST_CASE("auto meets its tolerance on every reference, in the current and in both fields") {
  for (const std::string& name : reference_names()) {
    Reference reference = load_reference(name);
    for (const double tolerance : {1e-6, 1e-8}) {
      if (tolerance < 1e-6 && reference.problem.k > 1e4) continue;
      INFO(name, " at ", tolerance);
      reference.problem.tolerance = tolerance;
      const Solution solution = solve(reference.problem);
      CHECK(solution.converged);
      CHECK(errors_against(reference, surface_current(solution, reference.t)).worst() < tolerance);
      CHECK(max_difference(far_field(solution, reference.angles_deg), reference.far_field) <
            10 * tolerance * max_modulus(reference.far_field));
      CHECK(max_difference(near_field(solution, reference.points), reference.near_field) <
            10 * tolerance);
    }
  }
}

TEST_CASE("creeping needs at most 300 unknowns from k = 50 to a million") {
  for (const double k : {50.0, 130.0, 1e3, 1e4, 1e5, 1e6}) {
    CAPTURE(k);
    for (const Shape& shape : {circle(), ellipse(2, 1)}) {
      const Solution solution = solve({shape, k, 63, Method::creeping});
      CHECK(solution.converged);
      CHECK(solution.dofs <= 300);
    }
    if (k < 1e3) continue;
    const Solution hollow = solve({kite(), k, 14.03624346792648});
    CHECK(hollow.method == Method::creeping);
    CHECK(hollow.converged);
  }
}

TEST_CASE("reciprocity, the optical theorem and geometrical optics hold beyond any reference") {
  for (const Shape& shape : {ellipse(2, 1), egg}) {
    for (const double k : {1e4, 1e5, 1e6}) {
      CAPTURE(k);
      const Solution there = solve({shape, k, 25});
      const Solution back = solve({shape, k, 130 + 180});
      const Complex scattered = far_field_at(there, 130);
      CHECK(std::abs(scattered - far_field_at(back, 25 + 180)) < 1e-6 * std::abs(scattered));

      // The backscatter width is πρ, with a correction of order 1/(kρ)².
      const double width = scattering_width(far_field_at(there, 205));
      CHECK(std::abs(width / (pi * specular_radius(there.problem)) - 1) < 1e-6);
      CHECK(std::abs(scattered_power(there) / total_cross_section(there) - 1) < 1e-4);
    }
  }
}

TEST_CASE("creeping at a fixed degree converges geometrically, with an honest estimate") {
  Reference reference = load_reference("ellipse-k400");
  reference.problem.method = Method::creeping;
  double previous = 1;
  for (const int degree : {3, 6, 9, 12}) {
    reference.problem.degrees = {degree};
    const Solution solution = solve(reference.problem);
    const RelativeErrors errors = errors_against(reference, solution.current);
    CHECK(errors.shadow < previous / 20);
    CHECK(errors.shadow < solution.error_estimate.shadow);
    CHECK(errors.global < solution.error_estimate.global);
    previous = errors.shadow;
  }

  std::vector<int>& degrees = reference.problem.degrees;
  degrees.assign(std::get<Expansion>(solve(reference.problem).current).space.size(), 4);
  degrees[9] = 7;
  CHECK(std::get<Expansion>(solve(reference.problem).current).space[9].degree == 7);
  degrees.pop_back();
  CHECK_THROWS_WITH_AS(solve(reference.problem), Contains("one for each interval"), Error);
  degrees = {1000};
  CHECK_THROWS_WITH_AS(solve(reference.problem), Contains("degree is 1000"), Error);
}

TEST_CASE("nearly dependent patches hide no error") {
  for (const Problem& problem : {Problem{kite(), 5, 14, Method::creeping, 1e-8},
                                 Problem{ellipse(6, 1), 28, 40, Method::creeping, 3e-9}}) {
    const Solution solution = solve(problem);
    CHECK(solution.condition_number.value_or(0) > 1e4);
    CHECK(solution.converged);
    const RelativeErrors errors = measure_error(solution, reference_for(solution, Method::nystrom));
    CHECK(errors.global < 2 * solution.error_estimate.global);
    CHECK(errors.shadow < 2 * solution.error_estimate.shadow);
  }
}

TEST_CASE("auto takes Nyström where the scattering is not single, and refuses beyond it") {
  // (cos t, sin t + sin 3t / 9) has no curvature at t = ±π/2.
  const Shape flat{{{0, 1}, {}}, {{}, {0, 1, 0, 1.0 / 9}}};
  CHECK(solve({circle(), 2, 0}).method == Method::nystrom);
  CHECK(solve({circle(), 200, 0}).method == Method::creeping);
  CHECK(solve({kite(), 60, 90}).method == Method::nystrom);
  CHECK(solve({flower(3, 0.4), 60, 120}).method == Method::nystrom);
  CHECK(solve({flat, 100, 0}).method == Method::nystrom);
  CHECK(solve({flat, 1e5, 0}).converged);
  CHECK_THROWS_WITH_AS(solve({kite(), 1e5, 90}), Contains("k of at most"), Error);
  CHECK_THROWS_WITH_AS(solve({kite(), 1e5, 40}), Contains("a hollow reflects"), Error);
  CHECK_THROWS_WITH_AS(solve({.shape = circle(), .k = 1e4, .equation = Equation::star}),
                       Contains("with the equation \"star\" only"), Error);
  CHECK_THROWS_WITH_AS(solve({kite(), 1e4, 90, Method::creeping}), Contains("has 4"), Error);
}

TEST_CASE("a tolerance below rounding is reported, with the best answer") {
  const Reference reference = load_reference("circle-k1000000");
  Problem problem = reference.problem;
  problem.tolerance = 1e-12;
  const Solution solution = solve(problem);
  CHECK(!solution.converged);
  REQUIRE(solution.warnings.size() == 1);
  CHECK(solution.warnings.front().find("rounding") != std::string::npos);
  CHECK(errors_against(reference, solution.current).shadow < solution.error_estimate.shadow);
  CHECK(solution.error_estimate.shadow < 1e-7);
}

TEST_CASE("a damaged solution is refused") {
  const Solution good = solve({ellipse(2, 1), 100, 0});
  const auto check_refused = [&](const auto& damage) {
    Solution solution = good;
    damage(std::get<Expansion>(solution.current));
    CHECK_THROWS_WITH_AS(total_cross_section(solution), Contains("damaged"), Error);
  };
  check_refused([](Expansion& e) { e.coefficients.pop_back(); });
  check_refused([](Expansion& e) { e.coefficients[3] = NAN; });
  check_refused([](Expansion& e) { e.space[0].end = e.space[0].begin; });
  check_refused([](Expansion& e) { e.space[0].growth = 9; });
  check_refused([](Expansion& e) { e.space[1].window.rise.width = -1; });
}
