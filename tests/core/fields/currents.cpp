#include <doctest/doctest.h>

#include "fields/circle_series.hpp"
#include "fields/nodal_current.hpp"
#include "fields/nodal_field.hpp"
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
  CHECK(max_difference(evaluate(scene, to_expansion(scene, nodal), t), values) < 1e-12);
}

TEST_CASE("a nodal current's field is the same by either rule, at every distance") {
  for (const Shape& shape : {kite(), flower(20, 0.05), ellipse(1, 0.05)}) {
    const Problem problem{shape, 12, 40, Method::nystrom, 1e-3};
    const SimpleScene scene(shape, problem.k, problem.incidence_deg);
    const auto nodal = std::get<NodalCurrent>(solve(problem).current);
    const Locator locator(scene.curve());
    NodalField field(scene, nodal, locator);
    Radiation radiation(scene, to_expansion(scene, nodal), 1e-13);
    double worst = 0;
    for (int j = 0; j < 150; ++j) {
      const CurvePoint point = scene.curve().at(j);
      const Vec2 x = point.position + 0.01 * std::pow(1.04, j) * point.normal();
      worst = std::max(worst, std::abs(field.scattered(x) - radiation.scattered(x)));
    }
    CHECK(worst < 1e-12);
  }
}
