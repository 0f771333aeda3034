#include <doctest/doctest.h>

#include <array>
#include <random>

#include "penumbra/limits.hpp"
#include "scene/scene.hpp"
#include "support/refusal.hpp"

using namespace penumbra;
using doctest::Contains;

namespace {

Shape unit_square() { return polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}}); }

Problem with_k(Problem problem) {
  if (problem.k == 0 && !problem.frequency) problem.k = 1;
  return problem;
}

void check_refusal(const Problem& problem, const std::string& field, const std::string& words) {
  CAPTURE(words);
  const Error error = testing::refusal([&] { static_cast<void>(Scene(with_k(problem))); });
  CHECK(error.field() == field);
  CHECK(error.what() == Contains(words.c_str()));
}

bool is_accepted(const Problem& problem) {
  try {
    return !Scene(with_k(problem)).bodies().empty();
  } catch (const Error&) {
    return false;
  }
}

/// Exact for small whole numbers.
bool segments_touch(Vec2 a, Vec2 b, Vec2 c, Vec2 d) {
  const auto lies_on = [](Vec2 from, Vec2 to, Vec2 x) {
    return cross(to - from, x - from) == 0 && dot(x - from, x - to) <= 0;
  };
  return lies_on(a, b, c) || lies_on(a, b, d) || lies_on(c, d, a) || lies_on(c, d, b) ||
         (cross(b - a, c - a) * cross(b - a, d - a) < 0 &&
          cross(d - c, a - c) * cross(d - c, b - c) < 0);
}

/// Compares every side with every other.
bool are_apart(const std::vector<Obstacle>& obstacles) {
  std::vector<std::array<Vec2, 2>> earlier;
  for (const Obstacle& obstacle : obstacles) {
    const std::vector<Vec2>& p = obstacle.shape.vertices;
    const std::size_t first = earlier.size();
    for (std::size_t i = 0; i < p.size() - (obstacle.shape.closed ? 0 : 1); ++i) {
      const Vec2 a = p[i];
      const Vec2 b = p[(i + 1) % p.size()];
      for (std::size_t j = 0; j < earlier.size(); ++j) {
        const auto [c, d] = earlier[j];
        const bool joined =
            j >= first && (j + 1 == earlier.size() || (j == first && i + 1 == p.size()));
        if (joined ? cross(b - a, d - c) == 0 && dot(b - a, d - c) < 0 : segments_touch(a, b, c, d))
          return false;
      }
      earlier.push_back({a, b});
    }
  }
  return true;
}

}  // namespace

TEST_CASE("the sweep finds just the contacts that comparing all sides finds") {
  std::mt19937 random(1);
  const auto coordinate = [&](unsigned range) { return static_cast<double>(random() % range); };
  int accepted = 0;
  for (int round = 0; round < 8000; ++round) {
    std::vector<Obstacle> obstacles(1 + round % 3);
    for (Obstacle& obstacle : obstacles) {
      const Vec2 origin{coordinate(5), coordinate(5)};
      obstacle.shape.closed = random() % 3 > 0;
      obstacle.rotate_deg = round % 2 == 0 ? 0 : round;
      for (std::vector<Vec2>& p = obstacle.shape.vertices; p.size() < 3 + 3 / obstacles.size();) {
        const Vec2 next = origin + Vec2{coordinate(5), coordinate(5)};
        if (p.empty() || (next != p.back() && next != p.front())) p.push_back(next);
      }
    }
    CAPTURE(round);
    const bool apart = are_apart(obstacles);
    REQUIRE(is_accepted({.obstacles = obstacles}) == apart);
    accepted += apart ? 1 : 0;
  }
  CHECK(accepted > 400);
}

TEST_CASE("circles touch, nest and stay apart as their radii say") {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> uniform;
  const Shape two_arcs = path("M1 0A1 1 0 0 0-1 0A1 1 0 0 0 1 0");
  for (int round = 0; round < 60; ++round) {
    const double radius = 0.05 + 0.9 * uniform(random);
    const Vec2 direction =
        unit_vector_deg(round % 4 == 0 ? 45.0 * round / 4 : 360 * uniform(random));
    const auto pair = [&](double distance) {
      return with_k({.material = Penetrable{},
                     .obstacles = {{circle(), {}, distance * direction, 0, radius},
                                   {round % 2 == 0 ? circle() : two_arcs}}});
    };
    CHECK_FALSE(Scene(pair(1 + radius + 1e-7)).bodies()[0].parent);
    CHECK(Scene(pair(1 - radius - 1e-7)).bodies()[0].parent == std::size_t{1});
    for (const double distance : {1 + radius + 1e-10, 1 + radius, 1.0, 1 - radius - 1e-10}) {
      CHECK_FALSE(is_accepted(pair(distance)));
    }
  }
}

TEST_CASE("cusps are legal, and curves that touch or retrace themselves are not") {
  for (int turn = 0; turn < 360; turn += 7) {
    CAPTURE(turn);
    const auto accepts = [&](const char* d) {
      return is_accepted({.obstacles = {{path(d), {}, {3, 4}, 1.0 * turn}}});
    };
    CHECK(accepts("M-1 0A1 1 0 0 0 1 0A.5 .5 0 0 1 0 0A.5 .5 0 0 1-1 0"));
    CHECK(accepts("M0 0H1V1A1 1 0 0 0 0 0"));
    CHECK(accepts("M0 0C1 0 2 0 3 1V-1C2 0 1 0 0 0"));
    CHECK(accepts("M0 0C2 1 2 -1 0 0"));
    CHECK(accepts("M0 0L1 1e-6V-1e-6Z"));
    CHECK_FALSE(accepts("M1 0A1 1 0 0 1 0 1A1 1 0 0 0 .8 .6"));
    CHECK_FALSE(accepts("M0 0C2 1 -1 1 1 0"));
    CHECK_FALSE(accepts("M0 0H4V1H3A1 1 0 0 0 1 1H0Z"));
    CHECK_FALSE(accepts("M0 0H1V1C.6 .5 .3 -.01 0 0"));
  }
}

TEST_CASE("long combs, spirals and arrays are checked") {
  std::vector<Vec2> comb{{0, -1}};
  std::vector<Vec2> spiral;
  for (int i = 0; i < 20'000; ++i) {
    comb.push_back(Vec2{1e-4 * i, 0} + (i % 2) * Vec2{1, 1});
    spiral.push_back((1 + 1e-4 * i) * unit_vector_deg(37.0 * i));
  }
  comb.push_back({4, -1});
  CHECK(is_accepted({polygon(comb)}));
  std::swap(comb[9000], comb[9002]);
  CHECK_FALSE(is_accepted({polygon(comb)}));
  CHECK_FALSE(is_accepted({polyline(spiral)}));
  for (int i = 0; i < 20'000; ++i) spiral[i] = (1 + 1e-4 * i) * unit_vector_deg(36.0 * i);
  CHECK(is_accepted({polyline(spiral)}));
  Problem rings{.k = 1e-3, .material = Penetrable{}};
  for (int i = 0; i < 2000; ++i) rings.obstacles.push_back({circle(), {}, {}, 0, 1.0 + i});
  CHECK(Scene(rings).bodies()[0].outside == 1999);
}

TEST_CASE("neither the unit nor the place changes a scene") {
  const auto scene = [](double unit, Vec2 origin) {
    return Scene({.k = 1 / unit,
                  .obstacles = {{path("M0 0H1C1 0 1 1 0 1Z"), {}, origin, 30, unit},
                                {kite(), {}, origin + Vec2{5 * unit, 0}, 0, unit}}});
  };
  const Scene plain = scene(1, {});
  for (const Scene& other : {scene(1e-9, {}), scene(1e9, {}), scene(1, {5e6, -4e6})}) {
    CHECK(other.k() == doctest::Approx(plain.k()).epsilon(1e-13));
    for (const std::size_t body : {0, 1}) {
      CHECK(length(other.bodies()[body].outline.at({0, 0.3}).position -
                   plain.bodies()[body].outline.at({0, 0.3}).position) < 1e-9);
    }
  }
}

TEST_CASE("nesting gives the media, and what an opaque body holds is left out") {
  const Scene scene(with_k({.obstacles = {{circle(1), Impedance{2}},
                                          {circle(3), Penetrable{2, 5}},
                                          {circle(0.5), Penetrable{}},
                                          {circle(2), Penetrable{3}},
                                          {polyline({{0, 0}, {0.1, 0}})}}}));
  const std::vector<Body>& bodies = scene.bodies();
  REQUIRE(scene.media().size() == 3);
  CHECK(bodies[3].outside == bodies[1].inside);
  CHECK(bodies[0].outside == bodies[3].inside);
  CHECK(std::abs(bodies[0].wall.admittance - Complex(0, -1.5 * scene.k())) < 1e-13);
  CHECK_FALSE(bodies[2].reached);
  REQUIRE(scene.warnings().size() == 2);
  CHECK(scene.warnings()[1].c_str() == Contains("obstacles[4] lies inside obstacles[0]"));
}

TEST_CASE("obstacles stand on the ground") {
  const Scene scene(with_k({.material = Penetrable{2},
                            .obstacles = {{unit_square(), {}, {0, 0.1 + 0.2}, 0, 3},
                                          {unit_square(), Hard{}, {1, 0.3}},
                                          {ellipse(1, 2), {}, {6, 2.3}},
                                          {path("M0 1Q1 -1 2 1"), Soft{}, {9, 0.3}}},
                            .ground = Ground{Hard{}, 0.3}}));
  const std::vector<Body>& bodies = scene.bodies();
  CHECK(bodies[0].buried == std::vector<bool>{true, false, false, false});
  CHECK(bodies[1].parent == std::size_t{0});
  CHECK(scene.media()[1].images.size() == 2);
  CHECK(scene.media()[2].images.size() == 1);
  for (const std::size_t resting : {2, 3}) {
    REQUIRE(bodies[resting].outline.edges().size() == 2);
    CHECK(bodies[resting].outline.edges()[1].start().y == scene.ground().value_or(Mirror{}).y);
  }
  CHECK(bodies[2].outline.parameter({1, 0}) == doctest::Approx(1.5 * pi));
}

TEST_CASE("the sources and their images meet the ground's condition") {
  for (const Material& material : {Material{Soft{}}, Material{Hard{}}}) {
    const Scene scene({.k = 3,
                       .obstacles = {{circle(), {}, {1, 5}}},
                       .sources = {PlaneSource{-40, {0, 2}}, PointSource{{-2, 3}, 7}},
                       .ground = Ground{material, 2}});
    const FieldJet field = scene.illumination().at(scene.frame().normalised({0.3, 2}));
    const bool soft = std::holds_alternative<Soft>(material);
    CHECK(std::abs(soft ? field.value : field.dy) < 1e-14);
    CHECK(std::abs(soft ? field.dy : field.value) > 0.1);
  }
  const Scene lone(
      {.k = 3, .obstacles = {{kite(), {}, {4, 1}, 90, 2}}, .sources = {PlaneSource{20, 2}}});
  REQUIRE(lone.simple() != nullptr);
  CHECK(std::abs(lone.amplitude() - 2.0 * lone.frame().wave_at_centre(3, 20)) < 1e-15);
  CHECK(lone.lit_from(90).simple()->direction().y == 1);
}

TEST_CASE("bad scenes are refused by field, obstacle and place") {
  const Shape screen = polyline({{0, 1}, {1, 1}});
  const Ground soft{Soft{}, -2};
  check_refusal(
      {.obstacles = {{circle(0.1), {}, {9, 9}}, {unit_square()}, {unit_square(), {}, {1, 1}}}},
      "obstacles.shape", "obstacles[1].shape and obstacles[2].shape cross or touch near (1, 1)");
  check_refusal({polygon({{0, 0}, {2, 2}, {2, 0}, {0, 2}})}, "shape", "itself near (1, 1)");
  check_refusal({.obstacles = {{circle()}, {Shape{}}}}, "obstacles.shape",
                "obstacles[1].shape is a single point");
  check_refusal({.obstacles = {{circle(), {}, {}, 0, -1}}}, "obstacles.scale",
                "obstacles[0].scale is -1");
  check_refusal({.obstacles = {{circle(), {}, {NAN, 0}}}}, "obstacles.at", "NaN");
  check_refusal({.shape = circle(), .obstacles = {{circle()}}}, "obstacles", "both");
  check_refusal({.obstacles = std::vector<Obstacle>(limits::max_obstacles + 1)}, "obstacles",
                "limit");

  check_refusal({.shape = circle(), .material = Impedance{-1}}, "material.impedance",
                "gives energy");
  check_refusal({.obstacles = {{circle(), Penetrable{{2, -1}}}}}, "obstacles.material.index",
                "gives energy");
  check_refusal({.shape = circle(), .material = Penetrable{2, 0}}, "material.density", "is 0");
  check_refusal({.shape = screen, .material = Penetrable{}}, "material", "screen");
  check_refusal({.obstacles = {{screen, Impedance{}}}}, "obstacles.material",
                "obstacles[0] is a screen");

  check_refusal({.shape = circle(), .sources = {PointSource{{0.5, 0}}}}, "sources.at", "opaque");
  check_refusal({.shape = circle(), .material = Penetrable{}, .sources = {PointSource{}}},
                "sources.at", "outermost");
  check_refusal({.shape = screen, .sources = {PlaneSource{}, PointSource{{0.3, 1}}}}, "sources.at",
                "sources[1].at is (0.3, 1), on the wall");
  check_refusal({.shape = circle(), .sources = {PlaneSource{0, 0}}}, "sources.amplitude",
                "amplitude 0");
  check_refusal({.shape = circle(), .sources = {PlaneSource{0, 1}, PlaneSource{360, -1}}},
                "sources", "cancel");

  check_refusal({.shape = circle(), .ground = Ground{Hard{}, -0.75}}, "shape",
                "by 0.25 at (0, -1)");
  check_refusal({.shape = screen, .ground = Ground{Hard{}, 1}}, "shape", "along the ground");
  check_refusal({.shape = screen, .ground = Ground{Impedance{}}}, "ground.material",
                "an impedance");
  check_refusal({.shape = screen, .incidence_deg = 30, .ground = Ground{}}, "incidenceDeg",
                "from under");
  check_refusal({.shape = circle(), .ground = soft}, "incidenceDeg", "cancels");
  check_refusal({.shape = circle(), .sources = {PointSource{{3, -2}}}, .ground = soft},
                "sources.at", "radiates nothing");
  check_refusal({.shape = circle(), .sources = {PointSource{{3, -3}}}, .ground = soft},
                "sources.at", "under the ground");
  CHECK(is_accepted(
      {.shape = screen, .sources = {PlaneSource{180}, PointSource{{3, 0}}}, .ground = Ground{}}));

  check_refusal({.shape = circle(), .k = 1, .frequency = 1, .speed = 1}, "frequency", "both");
  check_refusal({.shape = circle(), .frequency = 1}, "speed", "missing");
  check_refusal({.shape = circle(), .frequency = 1e9, .speed = two_pi}, "frequency",
                "at most 1e+07");
}
