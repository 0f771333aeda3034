#include <doctest/doctest.h>

#include "penumbra/penumbra.hpp"
#include "support/reference.hpp"
#include "support/refusal.hpp"

namespace penumbra {
namespace {

using testing::max_difference;
using testing::max_modulus;

std::vector<Complex> heard(const Solution& solution) {
  std::vector<Complex> values =
      near_field(solution, std::vector<Vec2>{{3, 1}, {-2, 2.5}, {0.2, 1.4}});
  for (const Complex value : far_field(solution, std::vector{10.0, 95.0, 170.0}))
    values.push_back(value);
  return values;
}

TEST_CASE("a dipole is the limit of two point sources, for every method") {
  const Shape triangle = polygon({{-1, 0}, {1, 0}, {0.3, 0.9}});
  const std::vector<Problem> problems{
      {.shape = circle(), .k = 7, .method = Method::series, .material = Penetrable{1.5}},
      {.shape = circle(), .k = 300, .method = Method::creeping, .material = Hard{}},
      {.shape = triangle, .k = 200, .method = Method::creeping},
      {.shape = triangle, .k = 7, .method = Method::panels, .ground = Ground{Soft{}}}};
  const Vec2 at{-1.6, 0.7};
  const Complex amplitude{0.5, 2};
  for (Problem problem : problems) {
    INFO(problem.k);
    problem.sources = {DipoleSource{at, 65, amplitude}};
    const Solution dipole = solve(problem);
    CHECK(dipole.converged);
    // Richardson's rule leaves the fourth power of the step.
    constexpr double radians = 0.02;
    problem.sources.clear();
    for (const double steps : {-2.0, -1.0, 1.0, 2.0}) {
      const double weight = (std::abs(steps) == 1 ? 8 * steps : -steps / 2) / (12 * radians);
      problem.sources.emplace_back(PointSource{
          at + (steps * radians / problem.k) * unit_vector_deg(65), weight * amplitude});
    }
    const Solution four = solve(problem);
    CHECK(max_difference(heard(dipole), heard(four)) < 1e-5 * max_modulus(heard(four)));
    CHECK(total_cross_section(dipole) ==
          doctest::Approx(total_cross_section(four)).epsilon(1e-5).scale(0));
  }
}

TEST_CASE("a dipole beside a wall meets the series, along the wall and across it") {
  for (const double direction : {0.0, 90.0}) {
    for (const Method method : {Method::panels, Method::creeping}) {
      const Solution solution = solve({.shape = circle(),
                                       .k = 150,
                                       .method = method,
                                       .material = Hard{},
                                       .sources = {DipoleSource{{1.002, 0}, direction}}});
      CHECK(solution.converged);
      CHECK(measure_error(solution, reference_for(solution, Method::series)).worst() < 1e-6);
    }
  }
}

TEST_CASE("on the ground, a dipole is doubled or cancelled by its image") {
  for (const bool soft : {false, true}) {
    Problem problem{.k = 2,
                    .obstacles = {{circle(), {}, {0, 2}}},
                    .sources = {DipoleSource{{3, 0}, soft ? 90.0 : 0.0}}};
    const std::vector<Vec2> point{{1, 4}};
    const Complex alone = incident_field(problem, point)[0];
    problem.ground = Ground{soft ? Material(Soft{}) : Hard{}};
    CHECK(std::abs(incident_field(problem, point)[0] - 2.0 * alone) < 1e-15);
    problem.sources = {DipoleSource{{3, 0}, soft ? 0.0 : 90.0}};
    CHECK(testing::refusal([&] { solve(problem); }).field() == "sources");
  }
}

TEST_CASE("many sources are solved one by one, and their sum meets the series") {
  Shape clockwise = circle();
  clockwise.y.sin[1] = -1;
  struct Case {
    Shape shape;
    Material material;
    /// Between neighbours. Those within half a turn have a common shadow.
    double degrees;
  };
  for (const Case& given :
       {Case{circle(), Hard{}, 47}, Case{circle(), Soft{}, 18}, Case{clockwise, Soft{}, 45}}) {
    INFO(given.degrees);
    Problem problem{.shape = given.shape, .k = 2e4, .material = given.material};
    for (int j = 0; j < 8; ++j)
      problem.sources.emplace_back(PlaneSource{given.degrees * j, Complex(1, 0.3 * j)});
    problem.sources.emplace_back(PointSource{{-3, -0.5}, 500});
    const Solution solution = solve(problem);
    CHECK(solution.converged);
    CHECK(solution.method == Method::creeping);
    CHECK(support_intervals(solution).back().name.ends_with("of source 9"));
    const Solution exact = reference_for(solution, Method::series);
    const RelativeErrors errors = measure_error(solution, exact);
    CHECK(errors.global <= solution.error_estimate.global);
    CHECK(errors.shadow <= solution.error_estimate.shadow);
    CHECK(max_difference(heard(solution), heard(exact)) < 1e-5 * max_modulus(heard(exact)));
  }
}

TEST_CASE("the plan is the method that a solve takes, and about its size") {
  Problem crowd{.shape = circle(), .k = 300, .material = Hard{}};
  for (int j = 0; j < 100; ++j)
    crowd.sources.emplace_back(PointSource{3 * unit_vector_deg(3.6 * j)});
  const std::vector<std::pair<Problem, Method>> cases{
      {{.shape = kite(), .k = 5}, Method::nystrom},
      {{.shape = ellipse(2, 1), .k = 1e5}, Method::creeping},
      {{.shape = ellipse(2, 1), .k = 1e5, .material = Hard{}}, Method::creeping},
      {{.shape = kite(), .k = 30, .material = Hard{}}, Method::panels},
      {{.shape = circle(), .k = 50, .method = Method::series}, Method::series},
      {{.shape = circle(), .k = 50, .method = Method::trig_cov}, Method::trig_cov},
      {crowd, Method::panels}};
  for (const auto& [problem, method] : cases) {
    const SolvePlan plan = plan_solve(problem);
    const Solution solution = solve(problem);
    CHECK(plan.method == method);
    CHECK(solution.method == method);
    CHECK(plan.dofs == doctest::Approx(solution.dofs).epsilon(0.3));
  }
}

TEST_CASE("a plan is refused as its solve is, with a limit that works") {
  for (Problem problem :
       {Problem{.shape = kite(), .incidence_deg = 60, .frequency = 1e8, .speed = 343},
        Problem{.shape = kite(), .method = Method::nystrom, .frequency = 1e8, .speed = 343}}) {
    const Error error = testing::refusal([&] { plan_solve(problem); });
    CHECK(std::string(error.what()) == testing::refusal([&] { solve(problem); }).what());
    CHECK(error.field() == "frequency");
    CHECK(error.details().value == 1e8);
    problem.frequency = error.details().limit;
    CHECK(plan_solve(problem).bytes > 7e8);
    problem.frequency = 1.02 * error.details().limit.value();
    CHECK(testing::refusal([&] { plan_solve(problem); }).code() == ErrorCode::too_large);
  }
}

}  // namespace
}  // namespace penumbra
