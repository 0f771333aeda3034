#include <doctest/doctest.h>

#include "penumbra/penumbra.hpp"
#include "spaces/metal_corner.hpp"
#include "support/refusal.hpp"

namespace penumbra {
namespace {

Problem metal_square(Complex permittivity, double side, double k) {
  return {.shape = polygon({{0, 0}, {side, 0}, {side, side}, {0, side}}),
          .k = k,
          .material = Penetrable{std::sqrt(permittivity), permittivity}};
}

TEST_CASE("a metal corner's exponent solves the equation of the wedge, and decays") {
  for (const Complex ratio :
       {Complex(-2.74, 0.23), {-2, 1e-6}, {-1, 0.1}, {-0.5, 0.05}, {-3.1, 0}, {-30, 2}}) {
    for (const double turn : {0.1, pi / 2, -pi / 2, 3.0}) {
      INFO(ratio.real(), " ", turn);
      const Complex lambda = metal_exponent(ratio, turn);
      if (ratio == Complex(-1, 0.1) && turn == 3) {
        CHECK(lambda == 1.0);
        continue;
      }
      const Complex side =
          std::sin(turn * lambda) / std::sin(pi * lambda) * (ratio - 1.0) / (ratio + 1.0);
      CHECK(std::abs(side * side - 1.0) < 1e-8);
      CHECK(lambda.real() >= 0);
      CHECK(lambda.real() < 1);
      if (ratio.imag() > 0) CHECK(lambda.real() > 0);
    }
  }
}

TEST_CASE("a silver square converges, and a tighter tolerance confirms each answer") {
  Problem problem = metal_square({-2.74, 0.23}, 50, two_pi / 368);
  const Solution best = solve(problem);
  CHECK(best.converged);
  const double extinction = cross_sections(best).extinction;
  CHECK(extinction == doctest::Approx(260).epsilon(0.002));
  for (const double tolerance : {1e-2, 1e-4}) {
    problem.tolerance = tolerance;
    const Solution rough = solve(problem);
    CHECK(rough.converged);
    CHECK(measure_error(rough, best).worst() <= rough.error_estimate.worst());
    CHECK(cross_sections(rough).extinction == doctest::Approx(extinction).epsilon(tolerance));
  }
}

TEST_CASE("a faint loss at six corners converges, without the direct solver") {
  Problem problem = metal_square({-0.7632, 0.01229}, 1, 2.818);
  problem.shape = path("M 0 0 H 2 V 1 H 1 V 2 H 0 Z");
  problem.tolerance = 1e-5;
  bool compressed = false;
  CHECK(solve(problem, [&](std::string_view stage, double) {
          compressed = compressed || stage == "compressing";
        }).converged);
  CHECK(!compressed);
}

TEST_CASE("a corner without a solution is refused and named, and its neighbours are solved") {
  for (const double permittivity : {-3.0, -2.0, -1.0, -0.34}) {
    const Error error = testing::refusal([&] { solve(metal_square(permittivity, 1, 2)); });
    CHECK(error.code() == ErrorCode::unsupported);
    CHECK(std::string(error.what()).find("no solution: the corner of the obstacle at (0, 0)") !=
          std::string::npos);
  }
  for (const Complex permittivity : {Complex(-3.2), {-0.3}, {-2, 1e-3}}) {
    Problem problem = metal_square(permittivity, 1, 2);
    problem.tolerance = 1e-3;
    CHECK(solve(problem).converged);
  }
}

}  // namespace
}  // namespace penumbra
