#include <doctest/doctest.h>

#include "penumbra/penumbra.hpp"

namespace penumbra {
namespace {

constexpr Vec2 on_a_map{512345, 5412345};

TEST_CASE("map coordinates change only the phase, for every method") {
  const Shape triangle = polygon({{0, 0}, {1, 0.125}, {0.25, 1}});
  // e^{ik(α − x̂)·c} at k = 2000, for incidence at 25° and a view from 40°, in 40 digits.
  const Complex shift{-0.89748812142034692, -0.44103862859093944};
  const std::vector<std::pair<Method, Obstacle>> cases{
      {Method::automatic, {circle()}},
      {Method::series, {circle(), Hard{}}},
      {Method::creeping, {triangle}},
      {Method::nystrom, {kite(), Soft{}, {}, 0, 1.0 / 128}},
      {Method::panels, {triangle, Penetrable{1.5}, {}, 30, 1.0 / 128}}};
  for (const auto& [method, obstacle] : cases) {
    const int number = static_cast<int>(method);
    CAPTURE(number);
    Problem problem{.k = 2000, .incidence_deg = 25, .method = method, .obstacles = {obstacle}};
    const Solution near = solve(problem);
    problem.obstacles[0].at = on_a_map;
    const Solution far = solve(problem);
    CHECK(far.converged);
    CHECK(far.method == near.method);
    CHECK(far.dofs == near.dofs);
    const Complex want = shift * far_field(near, std::vector{40.0})[0];
    CHECK(std::abs(far_field(far, std::vector{40.0})[0] - want) < 1e-8 * std::abs(want));
  }
}

TEST_CASE("where rounding forbids the tolerance, a solve takes no more unknowns for it") {
  for (const Method method : {Method::automatic, Method::panels}) {
    Problem problem{.shape = circle(),
                    .k = 200,
                    .method = method,
                    .tolerance = 1e-6,
                    .sources = {PointSource{{1e8, 3e7}}}};
    const Solution limited = solve(problem);
    REQUIRE(!limited.converged);
    CHECK(limited.warnings.back().find("ounding") != std::string::npos);
    problem.tolerance = 1e-12;
    CHECK(solve(problem).dofs <= limited.dofs * 1.2);
  }
}

}  // namespace
}  // namespace penumbra
