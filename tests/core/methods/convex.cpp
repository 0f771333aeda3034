#include "methods/creeping/convex.hpp"

#include <doctest/doctest.h>

#include <boost/math/special_functions/bessel.hpp>

#include "penumbra/penumbra.hpp"
#include "support/reference.hpp"

namespace penumbra::testing {
namespace {

Shape square_shape() { return polygon({{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}); }

double relative_gap(std::span<const Complex> got, std::span<const Complex> want) {
  return max_difference(got, want) / max_modulus(want);
}

std::string refusal_of(const Problem& problem) {
  try {
    solve(problem);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

TEST_CASE("convex scenes at high k match independent solutions") {
  for (const char* name : {"hard-circle-k100000", "impedance-circle-k10000", "point-source-k20000",
                           "hard-strip-k10000", "soft-strip-k10000", "hard-square-k10000",
                           "soft-square-k10000", "soft-square-k1000000"}) {
    INFO(std::string(name));
    const Reference exact = load_reference(std::string("../scenes/fast-") + name);
    const Solution solution = solve(exact.problem);
    CHECK(solution.method == Method::creeping);
    CHECK(solution.converged);
    CHECK(solution.dofs <= (std::string(name).find("square") == std::string::npos ? 450 : 1200));
    CHECK(relative_gap(near_field(solution, exact.points), exact.near_field) < 1e-6);
    if (!exact.angles_deg.empty()) {
      CHECK(relative_gap(far_field(solution, exact.angles_deg), exact.far_field) < 1e-6);
    }
    if (exact.t.empty()) continue;
    const auto values = exact.trace == Trace::field ? surface_field : surface_current;
    const RelativeErrors errors = errors_against(exact, values(solution, exact.t, {}, 0));
    CHECK(errors.worst() < solution.error_estimate.worst());
  }
}

/// Outside a right-angled wedge, for a plane wave that comes from the angle `from`. Angles count
/// from one face.
Complex wedge_field(bool soft, double radians, double angle, double from) {
  Complex sum;
  for (int n = 0; n < 60; ++n) {
    const double order = 2.0 * n / 3;
    const double modes =
        std::cos(order * (angle - from)) + (soft ? -1 : 1) * std::cos(order * (angle + from));
    sum += (n == 0 ? 2.0 : 4.0) / 3 * modes * std::polar(1.0, -pi / 2 * order) *
           boost::math::cyl_bessel_j(order, radians);
  }
  return sum;
}

TEST_CASE("beside a corner the field tends to that of the wedge") {
  for (const bool soft : {true, false}) {
    const auto gap = [&](double k) {
      const Solution solution = solve({.shape = polygon({{0, 0}, {0, -1}, {1, -1}, {1, 0}}),
                                       .k = k,
                                       .incidence_deg = -60,
                                       .tolerance = 1e-4,
                                       .material = soft ? Material{Soft{}} : Hard{}});
      std::vector<Vec2> points;
      std::vector<Complex> exact;
      for (const double radians : {0.01, 1.0, 8.0}) {
        for (const double degrees : {5.0, 100.0, 200.0, 265.0}) {
          points.push_back(radians / k * unit_vector_deg(degrees));
          exact.push_back(wedge_field(soft, radians, degrees * pi / 180, 2 * pi / 3));
        }
      }
      return relative_gap(near_field(solution, points), exact);
    };
    // The other corners send waves that fall like 1/√k, and faster along a soft wall.
    const double low = gap(1e3);
    const double high = gap(1e6);
    CHECK(high < low / 15);
    CHECK(high < (soft ? 1e-6 : 2e-3));
  }
}

TEST_CASE("powers, pictures and errors of a solution with phases agree with those of panels") {
  Problem problem{.shape = path("M -1 0 H 1 A 1 1 0 0 1 -1 0 Z"),
                  .k = 40,
                  .method = Method::creeping,
                  .material = Impedance{{2, -1}}};
  for (const Source& source : {Source{PlaneSource{-50}}, Source{PointSource{{1.2, 0.7}, {1, 2}}}}) {
    problem.sources = {source};
    const Solution fast = solve(problem);
    const Solution exact = reference_for(fast, Method::panels);
    REQUIRE(fast.converged);
    CHECK(measure_error(fast, exact).worst() < fast.error_estimate.worst());
    CHECK(total_cross_section(fast) ==
          doctest::Approx(total_cross_section(exact)).epsilon(1e-6).scale(0));

    // Few points take an integral each, a close cluster an expansion, and many the fast sum.
    for (const auto& [side, step] : {std::pair{3, 0.7}, {14, 1e-4}, {40, 0.06}}) {
      std::vector<Vec2> points;
      points.reserve(static_cast<std::size_t>(side) * side);
      for (int j = 0; j < side * side; ++j)
        points.push_back({step * (j % side) - 1.1, step * std::floor(1.0 * j / side) - 0.51});
      CHECK(relative_gap(near_field(fast, points, Precision::picture), near_field(exact, points)) <
            5e-4);
    }
  }
}

TEST_CASE("the mean field shows light, reflection and shadow at a million wavelengths") {
  const Solution solution =
      solve({.shape = square_shape(), .k = 1e6, .incidence_deg = 30, .tolerance = 1e-3});
  const std::vector<Vec2> points{{-3, -3}, {-2, 0.5}, {3, 1.7}, {0, 0}};
  const MeanField mean = mean_field(solution, points, 0.02);
  const std::array<double, 4> total{1, std::sqrt(2.0), 0, 0};
  const std::array<double, 4> scattered{0, 1, 1, 0};
  for (std::size_t j = 0; j < points.size(); ++j) {
    CHECK(std::abs(mean.total[j] - total[j]) < 0.01);
    CHECK(std::abs(mean.scattered[j] - scattered[j]) < 0.01);
  }

  const Solution lamp = solve({.shape = circle(1),
                               .k = 1e5,
                               .tolerance = 1e-3,
                               .material = Hard{},
                               .sources = {PointSource{{-3, 0}}}});
  const MeanField lit = mean_field(lamp, std::vector<Vec2>{{-2, 0}, {3, 0.5}}, 0.02);
  // One unit from the source and from the mirror, whose image lies 0.4 behind it.
  const double direct = 1 / std::sqrt(8 * pi * 1e5);
  const double reflected = direct * std::sqrt(0.4 / 1.4 / 2);
  CHECK(lit.scattered[0] / reflected == doctest::Approx(1).epsilon(0.01));
  CHECK(lit.total[0] / std::hypot(direct, reflected) == doctest::Approx(1).epsilon(0.01));
  CHECK(lit.total[1] < 1e-3 * direct);
}

TEST_CASE("a surface wave goes to panels, and beyond them is refused with the largest k") {
  Problem problem{.shape = circle(1), .k = 300, .material = Impedance{{0, 4}}};
  CHECK(solve(problem).method == Method::panels);
  problem.k = 1e6;
  CHECK(refusal_of(problem).find("surface wave") != std::string::npos);
  CHECK(refusal_of(problem).find("k of at most") != std::string::npos);
  problem.method = Method::creeping;
  CHECK(refusal_of(problem).find("surface wave") != std::string::npos);

  // With some loss, and nothing to launch it, the wave does no harm.
  const Solution lossy = solve({.shape = circle(1), .k = 1e4, .material = Impedance{{0.17, 2.2}}});
  CHECK(lossy.method == Method::creeping);
  CHECK(measure_error(lossy, reference_for(lossy)).worst() < 1e-6);

  std::vector<Vec2> corners;
  corners.reserve(200);
  for (int j = 0; j < 200; ++j) corners.push_back(unit_vector_deg(1.8 * j));
  CHECK(refusal_of({.shape = polygon(corners), .k = 1e6}).find("k of at most") !=
        std::string::npos);
}

TEST_CASE("an array of sources costs little more than one, and its field is their sum") {
  Problem problem{.shape = ellipse(2, 1), .k = 1e4, .material = Hard{}};
  const std::vector<Vec2> points{{-3, 2}, {1, 1.5}, {4, 0}};
  std::vector<Source> array;
  std::vector<Complex> sum(points.size());
  int alone = 0;
  for (int j = 0; j < 5; ++j) {
    problem.sources = {
        array.emplace_back(PointSource{{5, 3 + 3e-4 * j}, std::polar(1.0, 0.4 * j)})};
    const Solution one = solve(problem);
    alone = one.dofs;
    const std::vector<Complex> field = near_field(one, points);
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += field[i];
  }
  problem.sources = array;
  const Solution together = solve(problem);
  CHECK(together.converged);
  CHECK(together.dofs < 1.3 * alone);
  CHECK(relative_gap(near_field(together, points), sum) < 1e-6);
}

TEST_CASE("refinement goes on where a hard corner's terms look spent") {
  const Solution solution =
      solve({.shape = polygon(
                 {{-0.07779, -0.9483}, {-0.9965, -0.08005}, {0.3044, 0.9061}, {1, -0.008312}}),
             .k = 69.803,
             .method = Method::creeping,
             .material = Hard{},
             .sources = {PointSource{{1.91, 0}}}});
  CHECK(solution.converged);
  CHECK(measure_error(solution, reference_for(solution, Method::panels)).worst() < 1e-6);
}

TEST_CASE("a slender ellipse converges, and a damaged phase is refused") {
  CHECK(solve({ellipse(1, 0.003), 1e5, 35}).converged);

  Solution solution = solve({.shape = circle(1),
                             .k = 500,
                             .method = Method::creeping,
                             .degrees = {9},
                             .material = Hard{}});
  CHECK(measure_error(solution, reference_for(solution)).worst() < solution.error_estimate.worst());
  std::get<Expansion>(solution.current).space.front().source = 1;
  CHECK_THROWS_AS(far_field(solution, std::array{0.0}), Error);
}

}  // namespace
}  // namespace penumbra::testing
