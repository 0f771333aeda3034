#include <doctest/doctest.h>

#include "penumbra/error.hpp"
#include "scene/simple_scene.hpp"

using namespace penumbra;
using doctest::Contains;

TEST_CASE("a curve is normalised whatever its place, unit and orientation") {
  const Curve curve(Shape{{{5e3, 2e3}, {}}, {{-1e3}, {0, -1e3}}});
  CHECK(std::abs(curve.frame().scale * two_pi - 9688.448220547676) < 1e-11);
  CHECK(curve.frame().orientation == -1);
  const Vec2 user = curve.frame().user(curve.at(curve.frame().parameter(0.7)).position);
  CHECK(length(user - Vec2{5e3 + 2e3 * std::cos(0.7), -1e3 - 1e3 * std::sin(0.7)}) < 1e-11);
  CHECK(curve.at(0).curvature() == doctest::Approx(2 * 9.688448220547676 / two_pi));
  CHECK(curve.at(0).normal().x == doctest::Approx(1));
  CHECK(!curve.is_circle());
  CHECK(Curve(circle(1e-40)).is_circle());
}

TEST_CASE("arc length inverts, and its slope is the speed") {
  for (const Shape& shape : {kite(), ellipse(30, 1)}) {
    const Curve curve(shape);
    for (double t = -7; t < 14; t += 0.173) {
      REQUIRE(std::abs(curve.parameter_at(curve.arc_length(t)) - t) < 1e-13);
      const double slope = (curve.arc_length(t + 1e-6) - curve.arc_length(t - 1e-6)) / 2e-6;
      REQUIRE(std::abs(slope - curve.at(t).speed()) < 1e-8);
    }
  }
}

TEST_CASE("a short chord keeps its relative accuracy") {
  const Curve curve(kite());
  CHECK(length(1e14 * curve.chord(1, 1e-14) - curve.at(1).velocity) < 1e-13);
  CHECK(length(curve.chord(1, 2) - (curve.at(3).position - curve.at(1).position)) < 1e-15);
}

TEST_CASE("bad shapes are refused with the cause") {
  const Shape eight{{{0, 1}, {}}, {{}, {0, 0, 1}}};
  const Shape twice{{{0, 0, 1}, {}}, {{}, {0, 0, 1}}};
  const Shape cardioid{{{0, 2, 1}, {}}, {{}, {0, 2, 1}}};
  const Shape tiny_loop{{{0, 2, 1.0001}, {}}, {{}, {0, 2, 1.0001}}};
  const Shape segment{{{0, 1}, {}}, {}};
  const Shape infinite{{{0, 1, INFINITY}, {}}, {{}, {0, 1}}};
  for (const Shape& shape : {eight, twice, tiny_loop}) {
    CHECK_THROWS_WITH_AS(Curve{shape}, Contains("crosses itself"), Error);
  }
  CHECK_THROWS_WITH_AS(Curve{cardioid}, Contains("cusp or no thickness near (-1, 0)"), Error);
  CHECK_THROWS_WITH_AS(Curve{segment}, Contains("no thickness"), Error);
  CHECK_THROWS_WITH_AS(Curve{infinite}, Contains("shape.x.cos[2] is Infinity"), Error);
  CHECK_THROWS_WITH_AS(Curve{Shape{}}, Contains("single point"), Error);
  CHECK_THROWS_WITH_AS(ellipse(2, 0), Contains("shape.b is 0"), Error);
  CHECK_THROWS_WITH_AS(SimpleScene(circle(), NAN, 0), Contains("k is NaN"), Error);
  CHECK_THROWS_WITH_AS(SimpleScene(circle(2), 1e7, 0), Contains("at most 5e+06"), Error);
}

TEST_CASE("shadow boundaries are found at every incidence") {
  for (int degrees = -360; degrees <= 360; degrees += 15) {
    const SimpleScene scene(ellipse(10, 1), 100, degrees);
    const LitArc lit = lit_arc(scene);
    REQUIRE(std::abs(dot(scene.direction(), scene.curve().at(lit.t1).normal())) < 1e-13);
    REQUIRE(std::abs(lit.t2 - lit.t1 - pi) < 1e-13);
    REQUIRE(!scene.in_shadow(lit.t1 + 0.01));
    REQUIRE(scene.in_shadow(lit.t2 + 0.01));
  }
  const SimpleScene sideways(kite(), 10, 90);
  CHECK(sideways.shadow_boundaries().size() == 4);
  CHECK_THROWS_WITH_AS(lit_arc(sideways), Contains("two shadow boundaries"), Error);
  CHECK(SimpleScene(circle(), 2000, 0).fock_length(pi / 2) == doctest::Approx(0.1));
}
