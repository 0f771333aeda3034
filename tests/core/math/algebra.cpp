#include <doctest/doctest.h>

#include <random>

#include "math/chebyshev.hpp"
#include "math/dense.hpp"
#include "math/gauss.hpp"

using namespace penumbra;

namespace {

Matrix random_matrix(std::size_t rows, std::size_t columns) {
  std::mt19937 random(2);
  std::normal_distribution<> normal;
  Matrix a(rows, columns);
  for (std::size_t j = 0; j < rows * columns; ++j) a.data()[j] = {normal(random), normal(random)};
  return a;
}

std::vector<Complex> ramp(std::size_t n) {
  std::vector<Complex> x(n);
  for (std::size_t j = 0; j < n; ++j) x[j] = {1, 0.1 * static_cast<double>(j)};
  return x;
}

double distance(const std::vector<Complex>& a, const std::vector<Complex>& b) {
  double sum = 0;
  for (std::size_t j = 0; j < a.size(); ++j) sum += std::norm(a[j] - b[j]);
  return std::sqrt(sum);
}

}  // namespace

TEST_CASE("Gauss rules integrate their highest even power exactly") {
  const auto moment = [](const QuadratureRule& rule, int power) {
    double sum = 0;
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      sum += rule.weights[j] * std::pow(rule.nodes[j], power);
    }
    return sum * (power + 1) / 2;
  };
  for (const int n : {2, 3, 8, 25, 64, 200}) {
    CHECK(std::abs(moment(gauss_legendre(n), 2 * n - 2) - 1) < 1e-12);
    CHECK(std::abs(moment(gauss_lobatto(n), 2 * n - 4) - 1) < 1e-12);
  }
}

TEST_CASE("Laguerre's rules give the factorials") {
  for (int n = 1; n <= 10; ++n) {
    const QuadratureRule& rule = gauss_laguerre(n);
    for (const int power : {0, n, 2 * n - 1}) {
      double sum = 0;
      for (int j = 0; j < n; ++j) sum += rule.weights[j] * std::pow(rule.nodes[j], power);
      CHECK(sum == doctest::Approx(std::tgamma(power + 1)).epsilon(1e-13));
    }
  }
}

TEST_CASE("the product rule integrates powers against the logarithm") {
  for (const int power : {0, 1, 7, 19}) {
    double sum = 0;
    for (int j = 0; j < 20; ++j) {
      sum += logarithm_weights(20)[j] * std::pow((1 + gauss_legendre(20).nodes[j]) / 2, power);
    }
    CHECK(std::abs(sum + 2 / square(power + 1)) < 1e-14);
  }
}

TEST_CASE("Chebyshev fits integrate, invert and convert to powers") {
  const PiecewiseIntegral integral([](double x) { return 1 / (1e-4 + x * x); }, -1, 2, 3, 1e-15);
  for (const double x : {-1.0, -0.003, 0.0, 0.4, 2.0}) {
    const double exact = 100 * (std::atan(100 * x) + std::atan(100.0));
    CHECK(std::abs(integral(x) - exact) < 1e-11);
    CHECK(std::abs(integral.inverse(exact) - x) < 1e-10);
  }
  CHECK(to_monomials(std::vector<double>{1, 2, 0, 1}) == std::vector<double>{1, -1, 0, 4});
}

TEST_CASE("dense solves recover a known vector") {
  const Matrix a = random_matrix(41, 41);
  CHECK(distance(SquareFactors(a).solve(multiply(a, ramp(41))).x, ramp(41)) < 1e-11);
  const Matrix tall = random_matrix(71, 41);
  CHECK(distance(solve_least_squares(tall, multiply(tall, ramp(41))).x, ramp(41)) < 1e-12);
}

TEST_CASE("least squares leaves a residual orthogonal to dependent columns") {
  Matrix a = random_matrix(50, 21);
  for (std::size_t i = 0; i < 50; ++i) a(i, 7) = 1e6 * (a(i, 2) - a(i, 20));
  const std::vector<Complex> b = ramp(50);
  const std::vector<Complex> fit = multiply(a, solve_least_squares(a, b).x);
  Matrix residual(50, 1);
  for (std::size_t i = 0; i < 50; ++i) residual(i, 0) = b[i] - fit[i];
  const Matrix projections = adjoint_multiply(random_matrix(50, 7), residual);
  for (std::size_t j = 0; j < 7; ++j) CHECK(std::abs(projections(j, 0)) < 1e-9);
}

TEST_CASE("condition numbers match known singular values") {
  Matrix a(3, 3);
  a(0, 1) = 50;
  a(1, 2) = Complex(0, 2);
  a(2, 0) = 0.1;
  CHECK(SquareFactors(a).solve(ramp(3)).condition_number == doctest::Approx(500).epsilon(0.02));

  // Two unit columns at an angle θ have the condition number cot(θ/2).
  Matrix pair(3, 2);
  pair(0, 0) = 7;
  pair(0, 1) = std::cos(0.01);
  pair(2, 1) = std::sin(0.01);
  CHECK(solve_least_squares(pair, ramp(3)).condition_number == doctest::Approx(200).epsilon(0.02));
}
