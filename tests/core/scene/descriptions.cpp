#include <doctest/doctest.h>

#include <algorithm>
#include <array>

#include "math/hankel.hpp"
#include "penumbra/penumbra.hpp"
#include "scene/scene_locator.hpp"
#include "support/shapes.hpp"

using namespace penumbra;

namespace {

std::vector<double> equal_steps(std::size_t count) {
  std::vector<double> t(count + 1);
  for (std::size_t i = 0; i <= count; ++i)
    t[i] = two_pi * static_cast<double>(i) / static_cast<double>(count);
  return t;
}

/// Cusps, a hollow, a screen, nesting, and bodies that stand and rest on the ground.
Problem village() {
  return {
      .k = 1,
      .material = Penetrable{2},
      .obstacles = {{path("M-3 0H3L4 2C4 2 1 6 0 3Q-1 6-3 3Z")},
                    {path("M-1 0A1 1 0 0 0 1 0A.5 .5 0 0 1 0 0A.5 .5 0 0 1-1 0"), Hard{}, {-1, 1}},
                    {testing::flower(5, 0.3), Soft{}, {6, 3}},
                    {circle(0.3), {}, {6, 3}},
                    {path("M-5 0v1q0 2 1 3"), Hard{}},
                    {circle(0.8), {}, {6, 0.8}},
                    {polygon({{1, 0}, {2, 0}, {0.5, 1}}), Soft{}}},
      .ground = Ground{}};
}

}  // namespace

TEST_CASE("the locator agrees with fine polygons, in distance and in side") {
  const Problem problem = village();
  const ProblemDescription facts = describe(problem);
  std::vector<std::vector<Vec2>> fine;
  for (std::size_t j = 0; j < facts.obstacles.size(); ++j) {
    std::vector<double> t = equal_steps(1000);
    for (const CornerPoint& corner : facts.obstacles[j].corners) t.push_back(corner.t);
    std::sort(t.begin(), t.end());
    fine.emplace_back();
    for (const BoundarySample& sample : sample_boundary(problem, t, j))
      fine.back().push_back(sample.position);
  }
  // The grid puts points level with the corners and cusps.
  std::vector<Vec2> points;
  for (int i = -24; i <= 32; ++i) {
    for (int j = -1; j <= 20; ++j) points.push_back({i / 4.0, j == 0 ? 1e-6 : j / 4.0});
  }
  const std::vector<int> found = locate(problem, points);
  const Scene scene(problem);
  const SceneLocator locator(scene, SceneLocator::Bodies::all);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec2 x = points[i];
    int holder = x.y < 0 ? under_ground : in_no_obstacle;
    double distance = INFINITY;
    for (std::size_t j = 0; j < fine.size(); ++j) {
      bool inside = false;
      for (std::size_t n = 1; n < fine[j].size(); ++n) {
        const Vec2 a = fine[j][n - 1];
        const Vec2 b = fine[j][n];
        if (a.y + b.y > 1e-12) distance = std::min(distance, segment_distance(a, b, x));
        if ((a.y > x.y) != (b.y > x.y) && (cross(b - a, x - a) > 0) == (b.y > a.y))
          inside = !inside;
      }
      if (inside && facts.obstacles[j].closed) holder = static_cast<int>(j);
    }
    CAPTURE(x.x);
    CAPTURE(x.y);
    const double signed_distance = locator.nearest(scene.frame().normalised(x)).distance;
    CHECK(std::abs(scene.frame().scale * std::abs(signed_distance) - distance) < 1e-3);
    if (distance > 1e-3) CHECK(found[i] == holder);
  }
}

TEST_CASE("a description covers every outline") {
  const ProblemDescription facts =
      describe({.k = 2,
                .obstacles = {{path("M-1 0H1A1 1 0 0 1-1 0"), Hard{}, {0, 1}, 90, 2},
                              {polyline({{3, 0}, {3, 1}, {4, 1}})}},
                .sources = {PlaneSource{60}}});
  CHECK(facts.perimeter == doctest::Approx(6 + two_pi));
  CHECK(length(facts.lower - Vec2{-2, -1}) + length(facts.upper - Vec2{4, 3}) < 1e-14);
  CHECK(facts.obstacles[0].convex);
  CHECK_FALSE(facts.convex);
  const std::vector<CornerPoint>& corners = facts.obstacles[1].corners;
  REQUIRE(corners.size() == 3);
  CHECK(corners[1].t == doctest::Approx(pi));
  CHECK(corners[1].angle_deg == doctest::Approx(270));
  CHECK(corners[2].t == two_pi);
  REQUIRE(facts.shadow_boundaries.size() == 1);
  CHECK(length(facts.shadow_boundaries[0].position - Vec2{-std::sqrt(3), 2}) < 1e-13);
  CHECK(describe({polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}}), 1}).shadow_boundaries.empty());

  const ProblemDescription soft = describe({kite(), 50, 10});
  const ProblemDescription hard =
      describe({.shape = kite(), .k = 50, .incidence_deg = 10, .material = Hard{}});
  REQUIRE(hard.shadow_boundaries.size() == soft.shadow_boundaries.size());
  for (std::size_t j = 0; j < soft.shadow_boundaries.size(); ++j) {
    CHECK(hard.shadow_boundaries[j].t ==
          doctest::Approx(soft.shadow_boundaries[j].t).epsilon(1e-13));
  }
}

TEST_CASE("physical optics approaches the exact values on a large circle's lit side") {
  const std::vector<double> t{2.6, pi};
  for (const Material& material : {Material{Hard{}}, Material{Impedance{{2, 1}}},
                                   Material{Penetrable{{1.5, 0.2}, 2}}, Material{Soft{}}}) {
    const Problem problem{.shape = circle(),
                          .k = 400,
                          .method = Method::series,
                          .material = material,
                          .sources = {PointSource{{-4, 0.2}, {1, 2}}}};
    const Solution solution = solve(problem);
    const double size = std::abs(hankel(1200).h0) * std::sqrt(5) / 4;
    for (std::size_t j = 0; j < t.size(); ++j) {
      CHECK(std::abs(physical_optics(problem, t)[j] - surface_current(solution, t)[j]) <
            0.02 * 400 * size);
      CHECK(std::abs(physical_optics(problem, t, 0, Trace::field)[j] -
                     surface_field(solution, t)[j]) < 0.02 * size);
    }
  }
}

TEST_CASE("rays are blocked by any obstacle, on their way from the ground too") {
  // The fence at x = −2 hides heights below 1 from the direct ray, and below 5 from the reflected.
  const Problem problem{.k = 1,
                        .incidence_deg = -45,
                        .obstacles = {{polyline({{0, 0}, {0, 8}})}, {polyline({{-2, 0}, {-2, 3}})}},
                        .ground = Ground{}};
  const std::vector<double> t{two_pi * 0.5 / 8, two_pi * 3 / 8, two_pi * 6 / 8};
  const std::vector<Complex> jump = physical_optics(problem, t);
  const double c = std::sqrt(0.5);
  CHECK(jump[0] == 0.0);
  CHECK(std::abs(jump[1] - Complex(0, -2 * c) * cis(-3 * c)) < 1e-13);
  CHECK(std::abs(jump[2] - Complex(0, -4 * c) * std::cos(6 * c)) < 1e-13);
}

TEST_CASE("the panels' intervals cover each outline, and the slow amplitude drops the phase") {
  const Solution solution = solve({.k = 2,
                                   .tolerance = 1e-3,
                                   .obstacles = {{circle()}, {polyline({{2, 0}, {2, 1}}), Hard{}}},
                                   .sources = {PointSource{{-3, 0}}}});
  std::array<double, 2> covered{};
  const std::vector<SupportInterval> intervals = support_intervals(solution);
  for (const SupportInterval& interval : intervals) {
    covered.at(interval.obstacle) += interval.to - interval.from;
    CHECK(interval.trace == (interval.obstacle == 0 ? Trace::current : Trace::field));
  }
  for (const double width : covered) CHECK(width == doctest::Approx(two_pi));
  const BasisSamples basis = sample_basis(solution, intervals.size() - 1, 5);
  CHECK(basis.t.front() == intervals.back().from);
  CHECK(basis.arc_length.back() == doctest::Approx(1));
  const std::vector<double> t{pi};
  const Complex phase = cis(2 * length({5, 0.5}));
  CHECK(std::abs(slow_amplitude(solution, t, {}, 1, Trace::field)[0] * phase -
                 surface_field(solution, t, {}, 1)[0]) < 1e-14);
}
