#include <doctest/doctest.h>

#include <boost/math/special_functions/bessel.hpp>
#include <random>

#include "math/hankel.hpp"
#include "math/hankel_simd.hpp"

using namespace penumbra;

namespace {

Complex boost_hankel(int order, double x) {
  return {boost::math::cyl_bessel_j(order, x), boost::math::cyl_neumann(order, x)};
}

/// In random order, so that the two lanes of a pack fall on different branches.
std::vector<double> arguments() {
  std::mt19937 random(1);
  std::vector<double> x{8,      8, std::nextafter(8, 0), std::nextafter(8, 9), 8, 9, 7, 8, 40,
                        39.999, 41};
  for (int j = 0; j < 3000; ++j) {
    x.push_back(std::pow(10, std::uniform_real_distribution<>(-12, 8)(random)));
    x.push_back(std::uniform_real_distribution<>(0.01, 50)(random));
  }
  return x;
}

}  // namespace

TEST_CASE("the vectorised Hankel pair agrees with Boost.Math to 1e-13") {
  const std::vector<double> x = arguments();
  std::vector<double> j0(x.size()), y0(x.size()), j1(x.size()), y1(x.size());
  hankel(x, {j0, y0, j1, y1});
  for (std::size_t i = 0; i < x.size(); ++i) {
    CAPTURE(x[i]);
    const Complex h0 = boost_hankel(0, x[i]);
    const Complex h1 = boost_hankel(1, x[i]);
    REQUIRE(std::abs(Complex(j0[i], y0[i]) - h0) < 1e-13 * std::abs(h0));
    REQUIRE(std::abs(Complex(j1[i], y1[i]) - h1) < 1e-13 * std::abs(h1));
    REQUIRE(std::abs(hankel(x[i]).h1 - h1) < 1e-13 * std::abs(h1));
  }
}

TEST_CASE("cis and log agree with the standard library") {
  for (const double x : arguments()) {
    CAPTURE(x);
    REQUIRE(std::abs(cis(9 * x) - std::polar(1.0, 9 * x)) < 1e-15);
    REQUIRE(std::abs(cis(-x) - std::polar(1.0, -x)) < 1e-15);
    REQUIRE(std::abs(simd::log(simd::splat(x))[1] - std::log(x)) <
            1e-15 * (1 + std::abs(std::log(x))));
  }
  CHECK(std::abs(cis(3e15) - std::polar(1.0, 3e15)) < 1e-15);
}
