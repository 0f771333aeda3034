#include <doctest/doctest.h>

#include <algorithm>

#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"
#include "support/reference.hpp"
#include "support/refusal.hpp"
#include "support/shapes.hpp"

using namespace penumbra;
using namespace penumbra::testing;

namespace {

std::vector<Vec2> tile(Vec2 centre, double width, int side = 64) {
  std::vector<Vec2> points;
  for (int j = 0; j < side; ++j) {
    for (int i = 0; i < side; ++i) {
      points.push_back(centre + width * Vec2{(i + 0.5) / side - 0.5, (j + 0.5) / side - 0.5});
    }
  }
  return points;
}

/// Over every 13th point, and every point beside the boundary.
double picture_error(const Solution& solution, const std::vector<Vec2>& points) {
  const std::vector<Complex> picture = near_field(solution, points, Precision::picture);
  std::vector<Vec2> some;
  std::vector<Complex> drawn;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i % 13 != 0 && (picture[i] == 0.0) == (picture[i - 1] == 0.0)) continue;
    some.push_back(points[i]);
    drawn.push_back(picture[i]);
  }
  REQUIRE(max_modulus(drawn) > 0);
  return max_difference(drawn, near_field(solution, some));
}

/// The slow twin of `mean_field`: a Gaussian mean of |u|², from a picture that resolves the wave.
double gaussian_mean(const Solution& solution, Vec2 x, double width) {
  const std::vector<Vec2> points = tile(x, 8 * width, 96);
  const std::vector<Complex> field = near_field(solution, points, Precision::picture);
  double sum = 0;
  double weights = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double weight = std::exp(-square(length(points[i] - x) / width) / 2);
    sum += weight * std::norm(field[i]);
    weights += weight;
  }
  return std::sqrt(sum / weights);
}

}  // namespace

TEST_CASE("near fields agree with the files, at both precisions") {
  for (const char* name : {"circle-k0.1", "ellipse-k5", "kite-k50", "circle-k10000"}) {
    CAPTURE(name);
    Reference file = load_reference(name);
    file.problem.tolerance = 1e-9;
    const Solution solution = solve(file.problem);
    CHECK(max_difference(near_field(solution, file.points), file.near_field) < 1e-8);
    CHECK(max_difference(near_field(solution, file.points, Precision::picture), file.near_field) <
          2e-4);
  }
}

TEST_CASE("a picture of the whole obstacle is right, for every kind of solution") {
  const std::vector<Problem> problems{
      {circle(), 1e-3, 20, Method::series},          {kite(), 10, 20, Method::nystrom},
      {ellipse(1, 0.02), 20, 70, Method::nystrom},   {horseshoe(2.9), 8, 0, Method::nystrom},
      {ellipse(1.2, 0.6), 50, 20, Method::creeping}, {kite(), 30, 14, Method::algebraic_cov}};
  for (const Problem& problem : problems) {
    CAPTURE(problem.k);
    CHECK(picture_error(solve(problem), tile({}, 3.4, 96)) < 2e-4);
  }
}

TEST_CASE("a picture is right in close-ups of the boundary at high k") {
  for (const Problem& problem :
       {Problem{circle(), 1e6}, Problem{circle(), 5e3, 0, Method::series}}) {
    const Solution solution = solve(problem);
    for (const Vec2 centre : {Vec2{0, 1}, Vec2{-0.6, 0.8}}) {
      for (const double wavelengths : {0.01, 3.0, 30.0}) {
        CAPTURE(wavelengths);
        CHECK(picture_error(solution, tile(centre, wavelengths * two_pi / problem.k)) < 2e-4);
      }
    }
  }
}

TEST_CASE("a picture vanishes on the boundary, and takes repeated points and none") {
  const Solution solution = solve({ellipse(2, 1), 50, 20});
  std::vector<Vec2> points;
  points.reserve(300);
  for (int j = 0; j < 300; ++j) {
    points.push_back((1 + std::pow(10.0, -7 - j % 9)) * Vec2{2 * std::cos(j), std::sin(j)});
  }
  CHECK(max_modulus(near_field(solution, points, Precision::picture)) < 2e-4);
  CHECK(picture_error(solution, std::vector<Vec2>(200, {3, 1})) < 2e-4);
  CHECK(mean_field(solution, std::vector<Vec2>(200, {-3, 1}), 0.1).total[199] > 1);
  CHECK(near_field(solution, {}, Precision::picture).empty());
  CHECK(mean_field(solution, {}, 0.1).total.empty());
}

TEST_CASE("the mean field is the Gaussian mean, in the light, the penumbra and the shadow") {
  const Solution solution = solve({ellipse(2, 1), 1000, 0});
  const std::vector<Vec2> points{{-2.5, 0.1}, {0, 1.6}, {1, 1.1}, {3, 1.15}, {3, 1}, {3, 0.8}};
  const double width = 0.004;
  const MeanField mean = mean_field(solution, points, width);
  for (std::size_t i = 0; i < points.size(); ++i) {
    CAPTURE(i);
    CHECK(std::abs(mean.total[i] - gaussian_mean(solution, points[i], width)) < 0.01);
  }
}

TEST_CASE("the mean field rises steadily across the shadow's edge, sharp or soft") {
  const double width = 0.03;
  for (const double k : {2e3, 4e4, 1e6}) {
    CAPTURE(k);
    std::vector<Vec2> points;
    for (int j = -20; j <= 6; ++j) points.push_back({3, 1 + j * width / 4});
    const std::vector<double> total = mean_field(solve({ellipse(2, 1), k, 0}), points, width).total;
    CHECK(std::is_sorted(total.begin(), total.end()));
    if (k == 1e6) CHECK(std::abs(total[20] - std::sqrt(0.5)) < 0.02);
  }
}

TEST_CASE("the mean field averages the reflections that cross in front of a hollow") {
  const Solution solution = solve({kite(), 1000, 14.03624346792648});
  double grain = 0;
  double unaveraged = 0;
  for (const Vec2 x : tile({-2.6, 0}, 0.6, 5)) {
    const double expected = gaussian_mean(solution, x, 0.012);
    grain += square(mean_field(solution, {&x, 1}, 0.012).total[0] / expected - 1) / 25;
    const double scattered = mean_field(solution, {&x, 1}, 0).scattered[0];
    unaveraged += square(std::hypot(1, scattered) / expected - 1) / 25;
  }
  REQUIRE(std::sqrt(unaveraged) > 0.15);
  CHECK(std::sqrt(grain) < 0.01);
}

TEST_CASE("the mean field has no blotches where three reflections cross") {
  for (const double k : {2e3, 1e6}) {
    CAPTURE(k);
    const double width = 0.026;
    std::vector<Vec2> points;
    points.reserve(24);
    for (int j = 0; j < 24; ++j) points.push_back({-3.5, -0.6 + 2 * width * j});
    const std::vector<double> total = mean_field(solve({kite(), k, 0}), points, width).total;
    double roughness = 0;
    for (std::size_t j = 1; j + 1 < total.size(); ++j) {
      roughness += square((total[j - 1] + total[j + 1]) / (2 * total[j]) - 1) / 22;
    }
    CHECK(std::sqrt(roughness) < 0.003);
  }
}

TEST_CASE("the mean field at k = 1e6 is geometrical optics, interpolated or not") {
  const Solution solution = solve({circle(), 1e6, 0});
  const std::vector<Vec2> points = tile({0.5, 0}, 6);
  const MeanField mean = mean_field(solution, points, 0.01);
  for (std::size_t i = 0; i < points.size(); i += 7) {
    const Vec2 x = points[i];
    CAPTURE(x.x);
    CAPTURE(x.y);
    const MeanField single = mean_field(solution, {&x, 1}, 0.01);
    CHECK(std::abs(mean.total[i] - single.total[0]) < 0.01);
    CHECK(std::abs(mean.scattered[i] - single.scattered[0]) < 0.01);
    if (length(x) < 1) CHECK(mean.total[i] + mean.scattered[i] == 0);
    if (x.x > 0 && std::abs(x.y) < 0.85) CHECK(mean.total[i] < 1e-3);
  }
  // Head on, the reflected ray spreads from a focus at half the radius.
  const Vec2 ahead{-3, 0};
  CHECK(mean_field(solution, {&ahead, 1}, 0.01).total[0] ==
        doctest::Approx(std::sqrt(1 + 0.5 / 2.5)).epsilon(1e-3));
}

TEST_CASE("an edited solution gives a right picture or a refusal") {
  const std::vector<Vec2> points = tile({}, 5, 24);
  for (const double factor : {1e3, 1e8}) {
    Solution strong = solve({ellipse(2, 1), 50, 20, Method::creeping});
    std::get<Expansion>(strong.current).coefficients[0] = 50 * factor;
    CHECK(picture_error(strong, points) < 1e-3);
    CHECK(std::isfinite(mean_field(strong, points, 0.2).total[0]));
  }
  Solution huge = solve({kite(), 2, 0, Method::nystrom});
  Solution coarse = huge;
  std::get<NodalCurrent>(huge.current).values[3] = 1e40;
  coarse.problem.k = 1e6;
  for (const Solution& edited : {huge, coarse}) {
    CHECK(refusal([&] { near_field(edited, points, Precision::picture); }).field() == "solution");
    CHECK(refusal([&] { mean_field(edited, points, 0.1); }).field() == "solution");
  }
}

TEST_CASE("bad points and widths are refused by name") {
  const Solution solution = solve({circle(), 2});
  const auto field_at = [&](Vec2 x) { return refusal([&] { near_field(solution, {&x, 1}); }); };
  CHECK(field_at({NAN, 0}).field() == "x");
  CHECK(field_at({0, 1e200}).code() == ErrorCode::too_large);
  CHECK(refusal([&] { mean_field(solution, {}, -1); }).field() == "width");
}
