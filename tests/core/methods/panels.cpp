#include <doctest/doctest.h>

#include "methods/panels/panel_limits.hpp"
#include "methods/panels/panels.hpp"
#include "penumbra/penumbra.hpp"
#include "support/reference.hpp"

namespace penumbra {
namespace {

using testing::max_difference;

Shape square_outline() { return path("M -1 -1 H 1 V 1 H -1 Z"); }

Solution by_panels(Problem problem) {
  problem.method = Method::panels;
  return solve(problem);
}

/// The steps of the iteration, which reports once for each.
int steps_of(const std::function<void(const Progress&)>& work) {
  int steps = 0;
  work([&](std::string_view stage, double) { steps += stage == "solving" ? 1 : 0; });
  return steps;
}

TEST_CASE("panels meets its tolerance, with an estimate above the error, where that is hard") {
  const Shape cusp = path("M 0 0 Q 1 0 2 0.5 A 0.5 0.5 0 0 0 2 -0.5 Q 1 0 0 0 Z");
  const std::vector<std::pair<std::string, Problem>> cases{
      {"a soft cusp", {.shape = cusp, .k = 5, .incidence_deg = 30}},
      {"a hard cusp", {.shape = cusp, .k = 5, .incidence_deg = 30, .material = Hard{}}},
      {"a thin plate",
       {.shape = path("M 0 0 H 2 V 1e-5 H 0 Z"), .k = 5, .incidence_deg = 50, .material = Hard{}}},
      {"jumps in curvature in the shadow",
       {.shape = path("M 0 0 H 2 A .5 .5 0 0 1 2 1 H 0 A .5 .5 0 0 1 0 0 Z"),
        .k = 20,
        .incidence_deg = 30}},
      {"a Bézier curve at rest",
       {.shape = path("M 0 0 C 0 0 1 1 2 0 C 2 -1 1 -1 1 -1 Q 0 -1 0 0 Z"),
        .k = 5,
        .material = Hard{}}},
      {"a tip beside a wall",
       {.k = 5,
        .incidence_deg = 80,
        .obstacles = {{path("M 1.0001 0 l 2 0.05 v -0.1 Z")}, {square_outline()}}}},
      {"a disc that rests on the ground",
       {.k = 5,
        .material = Hard{},
        .obstacles = {{.shape = circle(), .at = {0, 1}}},
        .sources = {PointSource{{-3, 1}}},
        .ground = Ground{}}},
      {"a metal", {.shape = circle(), .k = 8, .material = Penetrable{{10, 10}, {0, 200}}}},
      {"a penetrable corner far below a wavelength",
       {.shape = square_outline(), .k = 0.002, .material = Penetrable{3, 9}}}};
  for (const auto& named : cases) {
    CAPTURE(named.first);
    const Solution solution = by_panels(named.second);
    const Solution reference = reference_for(solution);
    const RelativeErrors errors = measure_error(solution, reference);
    CHECK(solution.converged);
    CHECK(reference.converged);
    CHECK(errors.global <= solution.error_estimate.global);
    CHECK(errors.shadow <= solution.error_estimate.shadow);
  }
}

TEST_CASE("fields and cross-sections agree with the series, on the wall and on both sides of it") {
  for (const Material& material :
       {Material{Hard{}}, Material{Impedance{{2, -1}}}, Material{Penetrable{{1.5, 0.1}, 2}}}) {
    Problem problem{.k = 9,
                    .method = Method::series,
                    .material = material,
                    .obstacles = {{.shape = circle(), .at = {3, -2}, .scale = 0.5}},
                    .sources = {PlaneSource{40, {0, 2}}}};
    const Solution exact = solve(problem);
    const Solution solution = by_panels(problem);
    std::vector<Vec2> points;
    for (const double gap : {-0.4, -1e-4, -1e-8, 0.0, 1e-12, 1e-8, 1e-4, 7.0}) {
      for (const double angle : {0.0, 77.0, 180.0})
        points.push_back(Vec2{3, -2} + (0.5 + gap) * unit_vector_deg(angle));
    }
    const std::vector<Complex> wanted = near_field(exact, points);
    CHECK(max_difference(near_field(solution, points), wanted) < 2e-6);
    CHECK(max_difference(near_field(solution, points, Precision::picture), wanted) < 2e-3);
    const CrossSections own = cross_sections(solution);
    CHECK(own.scattering == doctest::Approx(cross_sections(exact).scattering).epsilon(1e-6));
    CHECK(own.absorption == doctest::Approx(cross_sections(exact).absorption).epsilon(1e-6));
    CHECK(total_cross_section(solution) == doctest::Approx(4 * own.scattering));
  }
}

TEST_CASE("the far field of a tiny penetrable body is as accurate as its boundary values") {
  Problem problem{.shape = square_outline(),
                  .k = 0.001,
                  .tolerance = 1e-4,
                  .material = Penetrable{2},
                  .sources = {PointSource{{-1.5, 0.3}}}};
  const std::vector<double> angles{0, 100, 200};
  const std::vector<Complex> rough = far_field(by_panels(problem), angles);
  problem.tolerance = 1e-7;
  const std::vector<Complex> fine = far_field(by_panels(problem), angles);
  CHECK(max_difference(rough, fine) < 1e-4 * std::abs(fine[0]));
}

TEST_CASE("the far field of a faint body keeps its digits") {
  for (const double index : {1.00001, 0.97, 1.06}) {
    const Solution solution = by_panels({.shape = circle(), .k = 3, .material = Penetrable{index}});
    const std::vector<double> angles{0, 40, 180};
    const std::vector<Complex> exact = far_field(reference_for(solution), angles);
    CHECK(max_difference(far_field(solution, angles), exact) < 1e-7 * std::abs(exact[0]));
  }
}

TEST_CASE("a barrier on a hard ground is half of a strip between a source and its image") {
  const Solution barrier = by_panels({.shape = path("M 0 0 V 1"),
                                      .k = 12,
                                      .material = Hard{},
                                      .sources = {PointSource{{-2, 0.5}}},
                                      .ground = Ground{}});
  const Solution strip = by_panels({.shape = path("M 0 -1 V 1"),
                                    .k = 12,
                                    .material = Hard{},
                                    .sources = {PointSource{{-2, 0.5}}, PointSource{{-2, -0.5}}}});
  const std::vector<Vec2> points{{3, 0}, {1e-7, 0.4}, {-1e-7, 0.4}, {-1, 2}};
  CHECK(max_difference(near_field(barrier, points), near_field(strip, points)) < 1e-7);
  CHECK(2 * total_cross_section(barrier) ==
        doctest::Approx(total_cross_section(strip)).scale(0).epsilon(1e-6));
  CHECK(near_field(barrier, std::vector<Vec2>{{1, -0.1}})[0] == 0.0);
  CHECK(far_field(barrier, std::vector{-10.0})[0] == 0.0);
  CHECK_THROWS_WITH(near_field(barrier, std::vector<Vec2>{{-2, 0.5}}),
                    doctest::Contains("point source"));
}

TEST_CASE("the mean field of a general scene is that of the fringes") {
  // In front of a wide hard wall, |u|² = 4 cos² kx has the mean 2.
  const Solution wall = by_panels({.shape = path("M 0 -3 V 3"), .k = 40, .material = Hard{}});
  CHECK(mean_field(wall, std::vector<Vec2>{{-0.5, 0}}, 0.06).total[0] ==
        doctest::Approx(std::sqrt(2)).epsilon(0.02));
}

TEST_CASE("the bounces between many small bodies take few steps, over a ground too") {
  Problem crystal{.k = 2,
                  .incidence_deg = -30,
                  .tolerance = 1e-4,
                  .material = Hard{},
                  .ground = Ground{Soft{}, -1}};
  for (int j = 0; j < 60; ++j)
    crystal.obstacles.push_back(
        {.shape = circle(0.3), .at = {1.0 * (j % 10), std::floor(j / 10.0)}});
  CHECK(steps_of([&](const Progress& progress) { CHECK(solve(crystal, progress).converged); }) <
        20);
}

TEST_CASE("trapped waves take few steps, and meet the series or a finer solve") {
  const Shape cavity = path("M 0.995 0.1 A 1 1 0 1 1 0.995 -0.1");
  const Penetrable gas{4.28, 0.0012};
  const std::vector<std::pair<std::string, Problem>> cases{
      {"a bubble with a source beside it",
       {.shape = circle(), .k = 14, .material = gas, .sources = {PointSource{{1.02, 0}}}}},
      {"a gas with corners",
       {.shape = path("M 0 0 H 2 L 2.2 1 L 1 1.6 L -.1 .8 Z"), .k = 14, .material = gas}},
      {"a cavity over a ground",
       {.shape = cavity, .k = 90, .incidence_deg = -160, .ground = Ground{Hard{}, -1.5}}}};
  for (const auto& named : cases) {
    CAPTURE(named.first);
    Problem problem = named.second;
    problem.method = Method::panels;
    Solution solution;
    // The iteration alone takes several hundred.
    CHECK(steps_of([&](const Progress& progress) { solution = solve(problem, progress); }) < 70);
    CHECK(solution.converged);
    CHECK(measure_error(solution, reference_for(solution)).worst() <=
          solution.error_estimate.worst());
  }
}

TEST_CASE("the estimate holds at the peak of a whispering gallery") {
  // Of the orders 60 and 90, with qualities of about 1e5 and 1e7.
  for (const double k : {47.977415823078594, 72.91435506474627}) {
    const Solution solution = by_panels({.shape = circle(), .k = k, .material = Penetrable{1.5}});
    const double error = measure_error(solution, reference_for(solution)).worst();
    CHECK(error < std::min(1e-6, solution.error_estimate.worst()));
  }
}

TEST_CASE("steel in air does not resonate as air in steel would") {
  const Problem problem{
      .shape = ellipse(1, 0.4), .k = 60, .incidence_deg = 25, .material = Penetrable{0.06, 6500}};
  bool compressed = false;
  int steps = 0;
  CHECK(solve(problem, [&](std::string_view stage, double) {
          compressed = compressed || stage == "compressing";
          steps += stage == "solving" ? 1 : 0;
        }).converged);
  CHECK(!compressed);
  CHECK(steps < 50);
}

TEST_CASE("an iteration that runs out of steps gives its best answer and the reason") {
  const Problem problem{.shape = path("M 0.995 0.1 A 1 1 0 1 1 0.995 -0.1"),
                        .k = 80,
                        .incidence_deg = 170,
                        .method = Method::panels};
  const Scene scene(problem);
  Solution cut_short = PanelSolver(scene, options_of(problem), 12).solve(scene);
  cut_short.problem = problem;
  CHECK(!cut_short.converged);
  CHECK(cut_short.warnings.at(0).find("traps the wave, and the iteration stopped at its limit of "
                                      "12 steps") != std::string::npos);
  const double error = measure_error(cut_short, solve(problem)).global;
  CHECK(error < 1);
  CHECK(error < cut_short.error_estimate.global);
}

TEST_CASE("a monostatic sweep equals separate solves, and later directions cost less") {
  Problem problem{.k = 14,
                  .method = Method::panels,
                  .obstacles = {{circle()}, {square_outline(), Penetrable{1.5}, {2.5, 0}}}};
  std::vector<double> angles(12);
  for (std::size_t j = 0; j < angles.size(); ++j) angles[j] = 40 + 0.3 * static_cast<double>(j);
  std::vector<Backscatter> results;
  const int shared = steps_of([&](const Progress& progress) {
    monostatic_sweep(
        problem, angles, [&](const Backscatter& result) { results.push_back(result); }, progress);
  });
  REQUIRE(results.size() == angles.size());
  problem.incidence_deg = angles.back();
  Solution alone;
  const int single = steps_of([&](const Progress& progress) { alone = solve(problem, progress); });
  CHECK(results.back().converged);
  CHECK(std::abs(results.back().far_field - far_field(alone, std::vector{angles.back() + 180})[0]) <
        1e-6);
  CHECK(shared < 6 * single);
}

TEST_CASE("past its limit panels refuses at once, and the k that it names fits") {
  Problem problem{.shape = kite(), .k = 1e5, .incidence_deg = 60};
  try {
    solve(problem);
    FAIL("solved");
  } catch (const Error& error) {
    CHECK(error.code() == ErrorCode::too_large);
    const std::string message = error.what();
    problem.k = std::stod(message.substr(message.find("k of at most") + 12));
  }
  CHECK(problem.k * 1.484 > 20'000);
  CHECK(panels_fit(Scene(problem), problem.tolerance));
  problem.k *= 1.02;
  CHECK_FALSE(panels_fit(Scene(problem), problem.tolerance));
}

TEST_CASE("a tolerance that cannot be met gives the best answer and the reason") {
  const Solution solution =
      by_panels({.shape = square_outline(), .k = 3, .tolerance = 1e-15, .material = Hard{}});
  CHECK_FALSE(solution.converged);
  CHECK(solution.error_estimate.worst() < 1e-9);
  REQUIRE(solution.warnings.size() == 1);
  CHECK(solution.warnings[0].find("Rounding") != std::string::npos);
}

TEST_CASE("a damaged solution on panels is refused") {
  const Solution sound = by_panels({.shape = square_outline(), .k = 3});
  const std::vector<std::function<void(Solution&, Patch&)>> faults{
      [](Solution&, Patch& patch) { patch.edge = 4; },
      [](Solution&, Patch& patch) { patch.obstacle = -1; },
      [](Solution&, Patch& patch) { patch.end /= 2; },
      [](Solution&, Patch& patch) { patch.power = 99; },
      [](Solution& solution, Patch&) { solution.problem.material = Hard{}; },
      [](Solution& solution, Patch&) { solution.problem.k = 1e5; }};
  for (const auto& fault : faults) {
    Solution damaged = sound;
    fault(damaged, std::get<Expansion>(damaged.current).space.front());
    CHECK_THROWS_WITH(far_field(damaged, std::vector{0.0}), doctest::Contains("damaged"));
  }
}

}  // namespace
}  // namespace penumbra
