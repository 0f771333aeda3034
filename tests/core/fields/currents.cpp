#include <doctest/doctest.h>

#include "fields/boundary_values.hpp"
#include "fields/circle_series.hpp"
#include "fields/nodal_current.hpp"
#include "fields/on_edges.hpp"
#include "math/hankel.hpp"
#include "methods/options.hpp"
#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"
#include "support/reference.hpp"
#include "support/shapes.hpp"

using namespace penumbra;
using namespace penumbra::testing;

TEST_CASE("the series agrees with every file of the circle, within its own estimate") {
  for (const std::string& name : reference_names("circle")) {
    CAPTURE(name);
    const Reference file = load_reference(name);
    const Solution solution = solve(with_options(file.problem, {Method::series}));
    const RelativeErrors errors = errors_against(file, solution.current);
    CHECK(errors.global < solution.error_estimate.global);
    CHECK(errors.shadow < solution.error_estimate.shadow);
    CHECK(solution.error_estimate.worst() < 1e-9);
    CHECK(max_difference(far_field(solution, file.angles_deg), file.far_field) <
          1e-11 * max_modulus(file.far_field));
    CHECK(max_difference(near_field(solution, file.points), file.near_field) < 1e-10);
  }
}

TEST_CASE("the series serves a circle of any place, size, starting point and orientation") {
  const Shape shape{{{5, 1.8}, {0, 2.4}}, {{-2, 2.4}, {0, -1.8}}};
  const std::vector<double> t{0, 1, 2.5, 4, -9};
  const std::vector<double> angles{0, 77, 200};
  const std::vector<Vec2> points{{5, -2}, {8.01, -2}, {-30, 40}};
  for (const double k : {1e-3 / 3, 4.0}) {
    Problem problem{shape, k, 77, Method::series, 1e-12};
    const Solution series = solve(problem);
    problem.method = Method::nystrom;
    const Solution nystrom = solve(problem);
    CHECK(max_difference(surface_current(series, t), surface_current(nystrom, t)) < 1e-11);
    CHECK(max_difference(far_field(series, angles), far_field(nystrom, angles)) < 1e-10);
    CHECK(max_difference(near_field(series, points), near_field(nystrom, points)) < 1e-11);
  }
}

TEST_CASE("at the highest k the series gives physical optics, and silence in the deep shadow") {
  const double k = 1e7;
  const std::vector<double> t{pi, 0.3};
  const std::vector<Complex> current =
      circle_boundary_values(SimpleScene(circle(), k, 0), Trace::current, t);
  // η = −2ik·e^{−ik}(1 + i/2k + …) where the wave strikes head on.
  CHECK(std::abs(current[0] / (Complex(1, -2 * k) * cis(-k)) - 1.0) < 1e-8);
  CHECK(std::abs(current[1]) < 1e-13 * k);
}

TEST_CASE("a nodal current becomes an expansion without loss, up to its highest mode") {
  const SimpleScene scene(kite(), 3, 0);
  NodalCurrent nodal;
  for (int j = 0; j < 90; ++j) nodal.values.push_back(cis(j * j));
  std::vector<double> t(181);
  for (std::size_t j = 0; j < t.size(); ++j) t[j] = two_pi * static_cast<double>(j) / 180;
  const std::vector<Complex> values = evaluate(scene, nodal, t);
  CHECK(std::abs(values[14] * scene.curve().at(t[14]).speed() - nodal.values[7]) < 1e-13);
  CHECK(max_difference(evaluate(scene, to_expansion(nodal), t), values) < 1e-12);
}

TEST_CASE("every form keeps its values on edge patches, whichever way the outline runs") {
  Shape clockwise = ellipse(1, 0.4);
  clockwise.y.sin[1] *= -1;
  for (const Shape& shape : {ellipse(1, 0.4), clockwise}) {
    for (const Method method : {Method::nystrom, Method::creeping, Method::algebraic_cov,
                                Method::trig_cov, Method::trig}) {
      CAPTURE(method);
      const Problem problem{shape, 90, 70, method};
      const Scene scene(problem);
      const Current current = solve(problem).current;
      std::vector<WallPlace> places;
      places.reserve(500);
      for (int j = 0; j < 500; ++j) places.push_back({0, scene.bodies()[0].outline.place(j)});
      const std::vector<Complex> want = boundary_values(scene, current, Trace::current, places);
      CHECK(max_difference(edge_values(scene, to_edges(scene, current), Trace::current, places),
                           want) < 1e-10 * max_modulus(want));
    }
  }
}

TEST_CASE("a nodal current's field is the series' at every distance") {
  Problem problem{circle(), 12, 40, Method::nystrom, 1e-12};
  std::vector<Vec2> points;
  points.reserve(150);
  for (int j = 0; j < 150; ++j)
    points.push_back((1 + 1e-11 * std::pow(1.21, j)) * unit_vector_deg(57.0 * j));
  const std::vector<Complex> field = near_field(solve(problem), points);
  problem.method = Method::series;
  CHECK(max_difference(field, near_field(solve(problem), points)) < 1e-12);
}
