#include <doctest/doctest.h>

#include "math/dense.hpp"
#include "math/fourier.hpp"
#include "math/gmres.hpp"
#include "math/hankel.hpp"
#include "math/hankel_single.hpp"
#include "support/noise.hpp"
#include "support/reference.hpp"

using namespace penumbra;
using testing::max_difference;
using testing::noise;

TEST_CASE("a Fourier sum agrees with summing term by term, at few points and at many") {
  for (const std::size_t terms : {1, 2, 33, 512}) {
    for (const std::size_t points : {7, 150}) {
      const std::vector<Complex> c = noise(terms, 1);
      std::vector<double> t;
      std::vector<Complex> expected(points);
      for (std::size_t i = 0; i < points; ++i) {
        t.push_back(0.11 * static_cast<double>(i) - 7);
        for (std::size_t j = 0; j < terms; ++j) {
          expected[i] += c[j] * std::polar(1.0, (static_cast<double>(j) - 40) * t[i]);
        }
      }
      std::vector<Complex> sums(points);
      add_fourier_sum(c, -40, t, sums);
      CHECK(max_difference(sums, expected) < 2e-11);
    }
  }
}

TEST_CASE("resampling keeps the samples, and interpolates between them") {
  const std::vector<Complex> samples = noise(26, 2);
  const std::vector<Complex> c = fourier_coefficients(samples);
  CHECK(max_difference(fourier_samples(c, 26), samples) < 1e-14);
  const std::vector<double> t{two_pi * 5 / 37};
  std::vector<Complex> between(1);
  add_fourier_sum(c, -13, t, between);
  CHECK(std::abs(fourier_samples(c, 37)[5] - between[0]) < 1e-14);
}

TEST_CASE("GMRES agrees with LU, and gives up when it runs out of iterations") {
  constexpr std::size_t n = 60;
  Matrix a(n, n);
  const std::vector<Complex> entries = noise(n * n, 3);
  std::copy(entries.begin(), entries.end(), a.data());
  const std::vector<Complex> b = noise(n, 4);
  const auto apply = [&](std::span<const Complex> x) { return multiply(a, x); };

  const DenseSolution direct = SquareFactors(a).solve(b);
  const auto iterated = KrylovSolver(apply, n + 3).solve(b, 1e-14 * euclidean_norm(b), n);
  CHECK(max_difference(iterated.x, direct.x) < 1e-11);
  CHECK(iterated.condition_number == doctest::Approx(direct.condition_number).epsilon(0.15));
  CHECK_FALSE(KrylovSolver(apply, n + 3).solve(b, 1e-14 * euclidean_norm(b), n / 2).converged);
  const std::vector<Complex> zero(n);
  CHECK(KrylovSolver(apply, n + 3).solve(zero, 0, n).x == zero);
}

TEST_CASE("the single-precision H0 is good to 5e-5") {
  double worst = 0;
  for (int step = 0; step < 2000; ++step) {
    const double x = 1e-6 * std::pow(4e7, step / 2000.0);
    const single::ComplexPack h = x < single::hankel_switch
                                      ? single::hankel_small(single::splat(x * x))
                                      : single::hankel_large(single::splat(x), single::splat(x));
    worst = std::max(worst, std::abs(Complex(h.re[3], h.im[3]) / hankel(x).h0 - 1.0));
  }
  CHECK(worst < 5e-5);
}
