#include "operators/descent.hpp"

#include <doctest/doctest.h>

#include <random>

#include "geometry/plane.hpp"
#include "operators/cell_integral.hpp"
#include "support/reference.hpp"

namespace penumbra {
namespace {

/// By short panels on the wall itself.
std::vector<Complex> on_the_wall(const Cell& cell, const Patch& patch, const WallKernel& kernel,
                                 Interval part) {
  PreparedCell prepared(cell, 1e-15, Currents::any);
  Moments moments(patch);
  const int pieces = 8 + static_cast<int>(kernel.k * cell.max_speed / 5);
  const double width = (part.to - part.from) / pieces;
  for (int j = 0; j < pieces; ++j) {
    CellIntegral(prepared, kernel, moments)
        .add(part.from + j * width, part.from + (j + 1) * width, max_panel_nodes);
  }
  std::vector<Complex> values(patch.size());
  moments.take(values);
  return values;
}

TEST_CASE("steepest descent meets its tolerance for every term, phase and place of the target") {
  std::mt19937 generator(5);
  const auto uniform = [&] { return std::ldexp(static_cast<double>(generator()), -32); };
  int whole = 0;
  int partial = 0;
  for (int trial = 0; trial < 600; ++trial) {
    CAPTURE(trial);
    const Scene scene({.shape = polygon({{0, 0}, {1, 0.2}, {0.3, 1}}),
                       .k = 100 * std::pow(100, uniform()),
                       .incidence_deg = 360 * uniform()});
    Patch patch;
    patch.coordinate = Coordinate::edge;
    patch.trace = Trace::field;
    patch.begin = 0.1;
    patch.end = 0.1 + 0.8 * std::pow(0.03, uniform());
    patch.phase = std::array{Phase::forward, Phase::backward, Phase::incident}[trial % 3];
    patch.degree = static_cast<int>(27 * uniform());
    const double tolerance = std::pow(10, -4 - 7 * uniform());
    const Cell cell = make_cells(scene, patch, tolerance).at(0);
    REQUIRE(Descent::applies(cell));

    // Some targets lie on the patch's own line.
    const double k = scene.k();
    const Vec2 way = trial % 5 == 0 ? unit({-1, -0.2}) : unit_vector_deg(360 * uniform());
    const double distance = (trial % 5 == 0 ? 1.1 : 0.1) * std::pow(1000, uniform());
    const Vec2 target = cell.origin + distance * cell.max_speed * way;
    const WallKernel kernel{{k, target},
                            {k, {{0, -1}, 1 / k}, {1, {0, k}}},
                            unit_vector_deg(360 * uniform()),
                            trial % 2 == 0 ? 1.0 : -1.0};
    Moments moments(patch);
    const Interval rest =
        Descent(cell, tolerance).add(kernel, cell.origin - target, {-1, 1}, moments);
    whole += rest.from == rest.to ? 1 : 0;
    partial += rest.from < rest.to && rest.to - rest.from < 2 ? 1 : 0;
    std::vector<Complex> got(patch.size());
    moments.take(got);
    const std::vector<Complex> left = on_the_wall(cell, patch, kernel, rest);
    for (std::size_t n = 0; n < got.size(); ++n) got[n] += left[n];
    CHECK(testing::max_difference(got, on_the_wall(cell, patch, kernel, {-1, 1})) <
          tolerance + 1e-14 * k);
  }
  CHECK(whole > 200);
  CHECK(partial > 10);
}

}  // namespace
}  // namespace penumbra
