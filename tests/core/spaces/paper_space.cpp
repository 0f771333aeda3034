#include "spaces/paper_space.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>
#include <string>

#include "penumbra/error.hpp"
#include "spaces/sampled_space.hpp"
#include "support/refusal.hpp"
#include "support/shapes.hpp"

using namespace penumbra;

namespace {

constexpr Basis trig = Basis::trigonometric;
constexpr Basis legendre = Basis::legendre;

const std::vector<SpaceDesign> designs{
    {true, legendre, 6},     {true, legendre, 7},
    {true, legendre, 8},     {true, trig, 6},
    {true, trig, 7},         {true, trig, 8},
    {false, trig, 6, 1},     {false, trig, 6, 2},
    {false, trig, 7, 2},     {false, trig, 6, 4},
    {false, legendre, 6, 1}, {false, legendre, 6, 2},
    {false, legendre, 6, 9}, {true, legendre, 7, 2, {}, {.overlap = {0.5}}}};

Space space_of(const SimpleScene& scene, const SpaceDesign& design) {
  return paper_space(Regions(scene), with_defaults(scene, design));
}

std::string names(const Space& space) {
  std::string text;
  for (const Patch& patch : space) text += patch.name + " ";
  return text;
}

void check_refusal(const SpaceDesign& design, const std::string& field, const std::string& words,
                   ErrorCode code = ErrorCode::invalid_input) {
  const Error error =
      testing::refusal([&] { with_defaults(SimpleScene(circle(), 50, 0), design); });
  const std::string message = error.what();
  CAPTURE(message);
  CHECK(error.code() == code);
  CHECK(error.field() == field);
  CHECK(message.find(words) != std::string::npos);
}

/// The windows sum to 1 everywhere, each map increases, and the outer rule covers the boundary.
void check_partition(const SimpleScene& scene, const Space& space) {
  const BoundaryRule rule = outer_rule(scene, space, 1);
  CHECK(std::accumulate(rule.weights.begin(), rule.weights.end(), 0.0) ==
        doctest::Approx(two_pi).epsilon(1e-9));
  CHECK(*std::min_element(rule.weights.begin(), rule.weights.end()) > 0);
  double worst = 0;
  for (std::size_t i = 0; i < rule.t.size(); i += 3) {
    double sum = 0;
    for (const Patch& patch : space) {
      const auto u = local_variable(scene.curve(), patch, rule.t[i]);
      if (u) sum += patch_point(scene, patch, *u).envelope;
    }
    worst = std::max(worst, std::abs(sum - 1));
  }
  CHECK(worst < 1e-7);
}

}  // namespace

TEST_CASE("the intervals have the paper's names and order") {
  const SimpleScene scene(circle(), 50, 0);
  CHECK(names(space_of(scene, {true, legendre, 6})) == "IT1 IT2 ST1 ST2 SB1 SB2 ");
  CHECK(names(space_of(scene, {true, trig, 7})) == "IT1 IT2 ST1 ST2 SB1 SB2 IL ");
  CHECK(names(space_of(scene, {true, trig, 8})) == "IT1 IT2 ST1 ST2 SB1 SB2 IL DS ");
  CHECK(names(space_of(scene, {false, legendre, 6, 1})) == "SB1 SB2 IL DS ");
  CHECK(names(space_of(scene, {false, trig, 7, 2})) == "IT1 IT2 ST1 ST2+DS SB1 SB2 IL ");
  CHECK(names(space_of(scene, {false, legendre, 6, 3})) ==
        "IT1.1 IT1.2 IT2.1 IT2.2 ST1.1 ST1.2 ST2.1 ST2.2 SB1 SB2 IL DS ");
  const Space space = space_of(scene, {true, legendre, 6, 2, {1, 2, 3, 4, 5, 6}});
  CHECK(space[4].degree == 5);
  CHECK(dimension(space) == 27);
}

TEST_CASE("the transitions follow the paper's formula for phi") {
  const double k = 300;
  const SimpleScene scene(circle(), k, 0);
  const double t1 = pi / 2;
  const double t2 = 3 * pi / 2;
  const Sides xi{0.7, 0.9}, xi_prime{1.1, 1.3}, zeta{2.5, 0.8}, zeta_prime{1.2, 1.4};
  const Space space = space_of(scene, {true, legendre, 8, 2, {}, {xi, xi_prime, zeta, zeta_prime}});
  for (const double v : {0.0, 0.3, 0.8, 1.0}) {
    const auto outward = [&](double c, double prime) {
      return (c + (prime - c) * v) * std::pow(k, -(1 - v) / 3);
    };
    const auto inward = [&](double c, double prime) {
      return (prime + (c - prime) * v) * std::pow(k, -v / 3);
    };
    const std::array<double, 4> expected{
        t1 + outward(xi[0], xi_prime[0]), t2 - inward(xi[1], xi_prime[1]),
        t1 - inward(zeta[0], zeta_prime[0]), t2 + outward(zeta[1], zeta_prime[1])};
    for (std::size_t j = 0; j < 4; ++j) {
      CHECK(patch_point(scene, space[j], 2 * v - 1).t ==
            doctest::Approx(expected[j]).epsilon(1e-12));
    }
  }
}

TEST_CASE("the 4m intervals take the corollary's exponents") {
  const double k = 1000;
  const SpaceParameters given{.xi = Sides{0.5, 0.8}, .zeta = Sides{1.1, 1.3}};
  const Space space = space_of(SimpleScene(circle(), k, 0), {false, legendre, 6, 3, {}, given});
  const auto layer = [&](int twenty_firsts) { return std::pow(k, twenty_firsts / 21.0 - 1.0 / 3); };
  CHECK(space[0].end == doctest::Approx(pi / 2 + 0.5 * layer(5)));
  CHECK(space[0].begin == doctest::Approx(pi / 2 + 0.5 * layer(3)));
  CHECK(space[8].begin == doctest::Approx(pi / 2 - 1.1 * layer(1)));
  CHECK(space[9].begin == doctest::Approx(3 * pi / 2 - 0.8 * layer(1)));
  CHECK(space[11].begin == doctest::Approx(3 * pi / 2 + 1.3 * layer(5)));
}

TEST_CASE("defaults give a partition of unity on hard shapes, and stay valid as k grows") {
  // The flower's curvature vanishes at four points, which graze the wave at 45 degrees.
  const std::vector<std::pair<Shape, double>> obstacles{
      {ellipse(10, 1), 0}, {ellipse(10, 1), 7}, {ellipse(1, 10), 0},
      {kite(), 60},        {kite(), 180},       {testing::flower(4, 1.0 / 17), 45}};
  for (const auto& obstacle : obstacles) {
    const double scale = Curve(obstacle.first).frame().scale;
    const SimpleScene highest(obstacle.first, 1e7 / scale, obstacle.second);
    for (const double wavelengths : {1e-3, 30.0, 1e5}) {
      const SimpleScene scene(obstacle.first, wavelengths / scale, obstacle.second);
      for (const SpaceDesign& design : designs) {
        INFO("angle ", obstacle.second, ", k ", wavelengths, ", design ", &design - designs.data());
        const SpaceDesign filled = with_defaults(scene, design);
        CHECK(with_defaults(scene, filled).parameters == filled.parameters);
        check_partition(scene, paper_space(Regions(scene), filled));
        check_partition(highest, space_of(highest, filled));
      }
    }
  }
}

TEST_CASE("every overlap shrinks as k grows") {
  for (const SpaceDesign& design : designs) {
    if (design.basis != trig) continue;
    const SimpleScene small(circle(), 50, 0);
    const SpaceDesign filled = with_defaults(small, design);
    Space before = space_of(small, filled);
    for (const double k : {100.0, 800.0, 1e6}) {
      const Space after = space_of(SimpleScene(circle(), k, 0), filled);
      for (std::size_t j = 0; j < after.size(); ++j) {
        CHECK(after[j].window.rise.width > 0);
        CHECK(after[j].window.rise.width < before[j].window.rise.width);
      }
      before = after;
    }
  }
}

TEST_CASE("each junction has its own overlap and hat") {
  const SpaceParameters given{
      .xi = Sides{1, 1}, .overlap = {0.2, 0, 0, 0, 0, 0}, .hat_shape = {3, 1, 1, 1, 1, 1}};
  const Space space = space_of(SimpleScene(circle(), 1000, 0), {true, legendre, 6, 2, {}, given});
  CHECK(space[0].begin == doctest::Approx(pi / 2 + 0.08));
  CHECK(space[4].end == doctest::Approx(pi / 2 + 0.12));
  CHECK(space[0].window.rise.steepness == 3);
  CHECK(space[4].window.fall == space[0].window.rise);
  CHECK(space[0].window.fall.width == 0);
}

TEST_CASE("a refusal names the broken condition") {
  const auto cov = [](int intervals, const SpaceParameters& p) {
    return SpaceDesign{true, legendre, intervals, 2, {}, p};
  };
  const auto levels = [](const SpaceParameters& p) {
    return SpaceDesign{false, trig, 6, 2, {}, p};
  };
  check_refusal(cov(6, {.xi = Sides{1, 1.6}, .xi_prime = Sides{1.57, 1.57}}), "parameters.xi",
                "ξ₂ ≤ ξ₂′");
  check_refusal(cov(6, {.xi_prime = Sides{1, 1}}), "parameters.xiPrime", "(A)");
  check_refusal(cov(7, {.xi_prime = Sides{1.6, 1.6}}), "parameters.xiPrime", "ξ₁′ + ξ₂′ < t₂ − t₁");
  check_refusal(cov(7, {.zeta_prime = Sides{1, 1}}), "parameters.zetaPrime", "(B)");
  check_refusal(cov(6, {.zeta = Sides{4, 4}}), "parameters.zeta", "φ increasing");
  check_refusal(cov(6, {.xi = Sides{-1, 1}}), "parameters.xi", "positive");
  check_refusal(cov(6, {.zeta = Sides{1, NAN}}), "parameters.zeta", "finite");
  check_refusal(cov(6, {.epsilon = {0.1}}), "parameters.epsilon", "Leave it out");
  check_refusal(cov(6, {.overlap = {0.1, 0.1}}), "parameters.overlap", "6 intervals");
  check_refusal(cov(6, {.overlap = {1}}), "parameters.overlap", "below 1");
  check_refusal(cov(6, {.hat_shape = {0}}), "parameters.hatShape", "from 0.1 to 4");
  check_refusal(cov(9, {}), "intervals", "6, 7 or 8");
  check_refusal(levels({.xi = Sides{1.6, 1.6}}), "parameters.xi", "ξ₁ + ξ₂ < t₂ − t₁");
  check_refusal(levels({.zeta = Sides{3, 3}}), "parameters.zeta", "ordering");
  check_refusal(levels({.xi_prime = Sides{1, 1}}), "parameters.xiPrime", "Leave it out");
  check_refusal(levels({.epsilon = {0.1, 0.2}}), "parameters.epsilon", "ε₁ > …");
  check_refusal(levels({.epsilon = {0.1}}), "parameters.epsilon", "2 levels");
  check_refusal(levels({.overlap = {0}}), "parameters.overlap", "always overlap");
  check_refusal({false, legendre, 6, 0}, "levels", "at least 1");
  check_refusal({true, trig, 6, 2, {7}}, "degree", "must be even");
  check_refusal({true, legendre, 6, 2, {-1}}, "degree", "negative");
  check_refusal({false, trig, 7, 2, std::vector<int>(8, 4)}, "degree", "7 intervals");
  check_refusal({true, legendre, 6, 2, {1000000}}, "degree", "limit of 40", ErrorCode::too_large);
  check_refusal({false, legendre, 6, 50}, "levels", "2600 unknowns", ErrorCode::too_large);
  check_refusal({false, legendre, 6, 2000000000}, "levels", "limit of 64", ErrorCode::too_large);
}

TEST_CASE("defaults make room for the parameters that are given") {
  const SimpleScene scene(circle(), 50, 0);
  const SpaceDesign lopsided = with_defaults(scene, {true, legendre, 6, 2, {}, {Sides{2, 0.5}}});
  CHECK(lopsided.parameters.xi_prime->front() == 2);
  const SpaceParameters wide{.xi = Sides{1.5, 1.5}, .zeta = Sides{3.4, 3.4}};
  check_partition(scene, space_of(scene, {true, legendre, 8, 2, {}, wide}));
}
