#include <doctest/doctest.h>

#include "math/gmres.hpp"
#include "support/noise.hpp"

using namespace penumbra;
using testing::noise;

namespace {

/// Bidiagonal, with eigenvalues in a disc about 1 but for `outliers` near zero, from 1e-4 up.
LinearMap resonant_map(std::size_t size, std::size_t outliers) {
  ComplexVector diagonal = noise(size, 5);
  for (std::size_t i = 0; i < size; ++i) {
    const auto rank = static_cast<double>(i);
    diagonal[i] = i < outliers ? std::polar(1e-4 + 0.01 * rank, rank) : 1.0 + 0.4 * diagonal[i];
  }
  return [=](std::span<const Complex> x) {
    ComplexVector y(size);
    for (std::size_t i = 0; i < size; ++i) {
      y[i] = diagonal[i] * x[i] + (i > outliers ? 0.2 * x[i - 1] : 0);
    }
    return y;
  };
}

/// Solves, and checks the residual that is reported against the true one.
KrylovSolver::Result checked_solve(KrylovSolver& solver, const LinearMap& a, const ComplexVector& b,
                                   std::size_t max_steps = 2000) {
  KrylovSolver::Result result = solver.solve(b, 1e-7, max_steps);
  ComplexVector r = a(result.x);
  add_multiple(-1, b, r);
  CHECK(std::abs(euclidean_norm(r) - result.residual) < 1e-9 + 1e-5 * result.residual);
  CHECK(result.converged == (result.steps < max_steps));
  return result;
}

}  // namespace

TEST_CASE("a kept space shortens later solves") {
  const LinearMap a = resonant_map(500, 8);
  KrylovSolver solver(a, 400);
  const KrylovSolver::Result first = checked_solve(solver, a, noise(500, 1));
  CHECK(first.inverse_norm == doctest::Approx(1e4).epsilon(0.02));
  CHECK(solver.vectors() == first.steps + 1);
  CHECK(checked_solve(solver, a, noise(500, 1)).steps == 0);
  CHECK(checked_solve(solver, a, noise(500, 2)).steps < first.steps / 2);

  KrylovSolver fresh(a, 400);
  CHECK(checked_solve(fresh, a, noise(500, 1), 20).residual > 1e-7);
}

TEST_CASE("a solve gives up early if, and only if, its pace is too slow for its patience") {
  for (const std::size_t outliers : {0, 60}) {
    KrylovSolver solver(resonant_map(500, outliers), 600);
    solver.give_up_beyond(60);
    const KrylovSolver::Result result = solver.solve(noise(500, 1), 1e-10, 500);
    CHECK(result.steps > 16);
    CHECK(result.steps < 60);
    CHECK(result.gave_up == (outliers > 0));
    CHECK(result.converged == (outliers == 0));
  }
}

TEST_CASE("restarts keep the resonant directions, within the limit on vectors") {
  const LinearMap a = resonant_map(500, 8);
  KrylovSolver unlimited(a, 1000);
  const std::size_t least = checked_solve(unlimited, a, noise(500, 1)).steps;
  KrylovSolver solver(a, 40);
  REQUIRE(least > 60);
  for (unsigned seed = 1; seed < 8; ++seed) {
    CHECK(checked_solve(solver, a, noise(500, seed)).steps < 2 * least);
    CHECK(solver.vectors() <= 40);
  }
}

TEST_CASE("many right-hand sides fill a small space, and then cost no steps") {
  const LinearMap a = resonant_map(90, 4);
  KrylovSolver solver(a, 200);
  std::size_t steps = 0;
  for (unsigned seed = 1; seed < 30; ++seed) {
    steps += checked_solve(solver, a, noise(90, seed)).steps;
  }
  CHECK(steps <= 90);
}

TEST_CASE("long vectors are solved in stretches") {
  const LinearMap a = resonant_map(33'000, 0);
  KrylovSolver solver(a, 20);
  CHECK(checked_solve(solver, a, noise(33'000, 1)).steps < 50);
}

TEST_CASE("GMRES passes through stagnation, and stops at rounding or a singular operator") {
  const LinearMap shift = [](std::span<const Complex> x) {
    ComplexVector y(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) y[(i + 1) % x.size()] = x[i];
    return y;
  };
  ComplexVector unit(20);
  unit[0] = 1;
  KrylovSolver cyclic(shift, 100);
  CHECK(checked_solve(cyclic, shift, unit).steps == 20);

  const auto exact = KrylovSolver(resonant_map(500, 0), 600).solve(noise(500, 1), 0, 500);
  CHECK(exact.steps < 100);
  CHECK(exact.residual > 1e-16);
  CHECK(exact.residual < 1e-13);

  for (const double entry : {0.0, std::nan("")}) {
    const LinearMap broken = [=](std::span<const Complex>) { return ComplexVector(20, entry); };
    const auto result = KrylovSolver(broken, 100).solve(unit, 1e-7, 100);
    CHECK_FALSE(result.converged);
    CHECK(result.x == ComplexVector(20));
  }
}
