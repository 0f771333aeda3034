#include <doctest/doctest.h>

#include <array>
#include <string>

#include "geometry/outline_facts.hpp"
#include "geometry/shape_edges.hpp"
#include "support/refusal.hpp"
#include "support/shapes.hpp"

using namespace penumbra;
using doctest::Contains;

namespace {

/// In the user's unit, with the first vertex where it was given.
Outline outline_of(const Shape& shape) {
  const ShapeEdges local = edges_of(shape);
  std::vector<Edge> edges;
  edges.reserve(local.edges.size());
  for (const Edge& edge : local.edges) {
    edges.push_back(edge.moved(local.origin + local.unit * edge.start(),
                               local.origin + local.unit * edge.end(), {local.unit, 0}));
  }
  return {edges, local.closed, local.orientation,
          local.fourier ? std::vector<double>{0, two_pi} : std::vector<double>{}};
}

Vec2 casteljau(std::vector<Vec2> controls, double s) {
  for (; controls.size() > 1; controls.pop_back()) {
    for (std::size_t j = 0; j + 1 < controls.size(); ++j) {
      controls[j] = (1 - s) * controls[j] + s * controls[j + 1];
    }
  }
  return controls.front();
}

double farthest_apart(const Outline& a, const Outline& b) {
  double distance = 0;
  for (int j = 0; j <= 50; ++j) {
    const double t = two_pi * j / 50;
    distance = std::max(distance, length(a.at(a.place(t)).position - b.at(b.place(t)).position));
  }
  return distance;
}

std::vector<double> angles_deg(const Outline& outline) {
  std::vector<double> angles;
  for (const std::size_t vertex : outline.corners()) {
    angles.push_back(std::round(outline.interior_angle(vertex) * 180 / pi));
  }
  return angles;
}

}  // namespace

TEST_CASE("Bézier curves agree with de Casteljau's construction") {
  const Outline curve = outline_of(path("M0 0C1 2 3 -1 4 1Q5 3 6 0"));
  for (const double s : {0.0, 0.1, 0.5, 0.8, 1.0}) {
    CHECK(length(curve.edges()[0].at(s).position -
                 casteljau({{0, 0}, {1, 2}, {3, -1}, {4, 1}}, s)) < 1e-14);
    CHECK(length(curve.edges()[1].at(s).position - casteljau({{4, 1}, {5, 3}, {6, 0}}, s)) < 1e-14);
  }
}

TEST_CASE("every kind of edge has consistent derivatives, offsets, lengths and parts") {
  for (const Shape& shape :
       {path("M0 0C1 2 3 -1 4 1"), path("M0 0A3 1 25 1 0 2 1"), path("M0 0L3 1"),
        path("M0 0A1e9 1e9 0 0 1 2 1"), kite(), testing::flower(7, 0.2)}) {
    const Edge edge = outline_of(shape).edges().front();
    const double h = 1e-6;
    for (const double s : {0.2, 0.5, 0.9}) {
      const CurvePoint point = edge.at(s);
      const Vec2 velocity = (0.5 / h) * (edge.at(s + h).position - edge.at(s - h).position);
      const Vec2 acceleration = (0.5 / h) * (edge.at(s + h).velocity - edge.at(s - h).velocity);
      CHECK(length(velocity - point.velocity) < 1e-7);
      CHECK(length(acceleration - point.acceleration) < 1e-5);
      CHECK(length(edge.offset(s) - edge.offset(s - 1) - (edge.end() - edge.start())) <
            1e-15 * edge.length());
      CHECK((edge.arc_length(s + h) - edge.arc_length(s - h)) / (2 * h) ==
            doctest::Approx(point.speed()));
      CHECK(std::abs(edge.parameter_at(edge.arc_length(s)) - s) < 1e-13);
      CHECK(length(edge.part(0.1, 0.7).at(s).position - edge.at(0.1 + 0.6 * s).position) < 1e-13);
    }
    CHECK(length(1e30 * edge.offset(1e-30) - edge.at(0).velocity) < 1e-13);
    CHECK(length(-1e30 * edge.offset(-1e-30) - edge.at(1).velocity) < 1e-13);
  }
}

TEST_CASE("a Bézier curve that starts and ends at rest keeps its tangents and digits") {
  for (const char* d : {"M0.1 0.7c0 0 1 1 2.3 0", "M1e6 3c0 0 1 1 2.3 0"}) {
    const Edge edge = outline_of(path(d)).edges().front();
    CHECK(length(edge.start_tangent() - unit({1, 1})) < 1e-9);
    CHECK(length(1e40 * edge.offset(1e-20) - Vec2{3, 3}) < 1e-8);
  }
  const Outline arriving = outline_of(path("M0 0C1 1 2.3 0 2.3 0"));
  CHECK(length(arriving.edges().front().end_tangent() - unit({1.3, -1})) < 1e-14);
  CHECK(std::isfinite(curvature_at(arriving, arriving.place(two_pi))));
  CHECK(outline_of(path("M0 0C0 0 2 1 2 1")).edges().front().is_straight());
  CHECK(angles_deg(outline_of(path("M0 0C1 1 0 1 1 0z"))) == std::vector<double>{45, 0, 45});
}

TEST_CASE("every spelling of a path gives the same outline") {
  const std::vector<std::array<const char*, 2>> pairs{
      {"M 1 1 L 3 1 L 3 2 L 1 2 Z", "m1,1 2,0\n0,1-2-0z"},
      {"M 1 1 L 3 1 L 3 2 L 1 2 Z", "M9 9M1 1H2 3v.5.5h-2V1M5 5"},
      {"M 1 1 L 3 1 L 3 2 L 1 2 Z", "M1 1L1 1 3e0+1A0 1 0 0 0 3 2a1 1 0 0 0 0 0L1 2 1 .1E1zZ"},
      {"M 0 0 C 1 1 2 1 3 0 C 4 -1 5 -1 6 0", "M0 0c1 1 2 1 3 0s2-1 3 0"},
      {"M 0 0 L 1 0 C 1 0 2 1 3 0", "M0 0H1S2 1 3 0"},
      {"M 0 0 Q 1 1 2 0 Q 3 -1 4 0 Q 5 1 6 0", "M0 0q1 1 2 0t2 0 2 0"},
      {"M 0 0 Q 1 1 2 0 C 2 0 3 1 4 0", "M0 0Q1 1 2 0S3 1 4 0"},
      {"M 0 0 A 1 1 0 0 1 2 0", "M0 0a.1-.1 30 012 0"},
      {"M 0 0 A 2 1 90 1 0 1 1", "M0 0A1 2 0 101 1"}};
  for (const auto& pair : pairs) {
    CAPTURE(std::string(pair[1]));
    const Outline plain = outline_of(path(pair[0]));
    const Outline packed = outline_of(path(pair[1]));
    CHECK(packed.closed() == plain.closed());
    CHECK(packed.edges().size() == plain.edges().size());
    CHECK(farthest_apart(plain, packed) < 1e-13);
  }
}

TEST_CASE("an arc's flags choose among its four ways, with y upward") {
  const double r = std::sqrt(0.5);
  const std::vector<std::pair<std::string, Vec2>> middles{
      {"0 1", {r, r}}, {"1 0", {-r, -r}}, {"0 0", {1 - r, 1 - r}}, {"1 1", {1 + r, 1 + r}}};
  for (const auto& way : middles) {
    const Outline arc = outline_of(path("M1 0A1 1 0 " + way.first + " 0 1"));
    CHECK(length(arc.at(arc.place(pi)).position - way.second) < 1e-15);
  }
  CHECK(outline_of(path("M0 0a1 1 0 1 1 1e-7 0")).perimeter() ==
        doctest::Approx(two_pi - 1e-7).epsilon(1e-14));
}

TEST_CASE("a path that returns to its start is closed, and rounding makes no side or corner") {
  const Outline steps = outline_of(path("M.1 .1l.1 0 .1 0 0 .7-.2-.7"));
  CHECK(steps.closed());
  CHECK(steps.edges().size() == 3);
  const Outline ring = outline_of(path("M1000.1 .3a.7 .7 0 0 0 1.4 0a.7 .7 0 0 0-1.4 0z"));
  CHECK(ring.corners().empty());
  CHECK(is_convex(ring));
}

TEST_CASE("bad path data is refused at its character") {
  const std::vector<std::array<const char*, 2>> faults{
      {"", "character 1: expected M"},
      {"L 1 1", "character 1: expected M"},
      {"M 0 0", "draws nothing"},
      {"M 0 0 L 1", "character 10: expected a number and found the end"},
      {"M 0 0 X 1 1", "character 7: expected a command"},
      {"M 0 0 L 1e 1", "expected an exponent"},
      {"M 0 0 L 1e999 1", "character 9: the number is too large"},
      {"M 0 0 A 1 1 0 2 0 1 1", "character 15: expected an arc's flag"},
      {"M 0 0 H 1 V 1 Z 3", "expected a command"},
      {"M 0 0 H 1 V 1 Z L 5 5", "second subpath"},
      {"M 0 0 H 1 M 2 2 3 3", "second subpath"}};
  for (const auto& fault : faults) {
    const Error error = testing::refusal([&] { path(fault[0]); });
    CHECK(error.field() == "shape.d");
    CHECK(error.what() == Contains(fault[1]));
  }
}

TEST_CASE("polygons drop what means nothing, and refuse what is no outline") {
  const Outline ell =
      outline_of(polygon({{0, 0}, {0, 1}, {0, 2}, {1, 2}, {1, 2}, {1, 1}, {2, 1}, {2, 0}, {0, 0}}));
  CHECK(ell.orientation() == -1);
  CHECK(angles_deg(ell) == std::vector<double>{90, 90, 90, 270, 90, 90});
  CHECK(length(ell.at(ell.place(two_pi * 2.5 / 8)).position - Vec2{0.5, 2}) < 1e-15);
  CHECK(ell.corner_distance({0, -1e-30}) == 2e-30);
  CHECK(ell.corner_distance({0, 0.25}) == 0.5);
  CHECK_THROWS_WITH(polygon({{0, 0}, {1, 1}, {0, 0}}), Contains("at least 3"));
  CHECK_THROWS_WITH(polygon({{0, 0}, {1, NAN}, {0, 1}}), Contains("shape.points[1]"));
  CHECK_THROWS_WITH(polyline({{0, 0}, {1, 0}, {1, 1}, {0, 0}}), Contains("\"polygon\""));
  CHECK_THROWS_WITH(edges_of(polygon({{0, 0}, {1, 1}, {3, 3}})), Contains("no area"));
}

TEST_CASE("the distance to a corner runs on across smooth junctions") {
  const Outline arch = outline_of(path("M1 -1V0A1 1 0 0 1 -1 0V-1Z"));
  CHECK(arch.corners() == std::vector<std::size_t>{0, 3});
  CHECK(arch.corner_distance({1, 0.25}) == doctest::Approx(1 + pi / 4));
  CHECK(arch.corner_distance({1, -0.25}) == doctest::Approx(1 + pi / 4));
  CHECK(std::isinf(outline_of(kite()).corner_distance({0, 0.3})));
}
