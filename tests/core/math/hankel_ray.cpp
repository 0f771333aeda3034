#include "math/hankel_ray.hpp"

#include <doctest/doctest.h>

#include <boost/math/special_functions/bessel.hpp>
#include <random>

using namespace penumbra;

namespace {

/// H_n(z) = (2/πi)(−i)ⁿ ∫ e^{iz cosh t} cosh nt dt over t > 0, on a path that bends up to the
/// height at which the integrand decays without oscillating.
Complex hankel_by_contour(int order, Complex z) {
  using Long = std::complex<long double>;
  const long double height = pi / 2 - std::arg(z);
  const long double step = 0.08 / std::sqrt(1 + std::abs(z));
  Long sum;
  for (int j = 0;; ++j) {
    const long double s = (j + 0.5L) * step;
    const Long t(s, height * std::tanh(s));
    const Long exponent = Long(0, 2) * Long(z) * std::sinh(t / 2.0L) * std::sinh(t / 2.0L);
    if (exponent.real() < -50) break;
    sum += std::exp(exponent) * (order == 0 ? 1 : std::cosh(t)) *
           Long(1, height / (std::cosh(s) * std::cosh(s)));
  }
  return Complex(sum * step) * std::exp(Complex(0, 1) * z) * (2 / pi) *
         (order == 0 ? Complex(0, -1) : Complex(-1));
}

}  // namespace

TEST_CASE("Hankel functions on complex rays agree with a contour integral to 1e-13") {
  std::mt19937 random(2);
  for (const double angle : {0.0, 1e-9, 0.01, 0.3, pi / 4, 1.3, pi / 2}) {
    const Complex k = std::polar(4.0, angle);
    const HankelRay hankel(k);
    std::vector<double> x{2, 2, 1.999, 2.001, 4, 3.999, 10, 9.999, 40, 39.99, 1e-40, 300};
    for (int j = 0; j < 20; ++j) {
      x.push_back(std::pow(10, std::uniform_real_distribution<>(-3, 2)(random)));
      x.push_back(std::uniform_real_distribution<>(1, 12)(random));
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      CAPTURE(angle);
      CAPTURE(x[i]);
      const simd::HankelPack h = hankel(simd::load(&x[i - i % 2]) / 4);
      const Complex z = k * (x[i] / 4);
      CHECK(std::abs(lane(h.h0, i % 2) / hankel_by_contour(0, z) - 1.0) < 1e-13);
      CHECK(std::abs(lane(h.h1, i % 2) / hankel_by_contour(1, z) - 1.0) < 1e-13);
    }
  }
}

TEST_CASE("on the imaginary axis they are Boost's K₀ and K₁, and underflow to 0") {
  const HankelRay hankel(Complex(0, 1));
  for (const double x : {1e-9, 0.5, 3.0, 25.0, 500.0}) {
    const simd::HankelPack h = hankel(simd::Pack{x, 1e9});
    CHECK(std::abs(lane(h.h0, 0) / boost::math::cyl_bessel_k(0, x) - Complex(0, -2 / pi)) < 1e-13);
    CHECK(std::abs(lane(h.h1, 0) / boost::math::cyl_bessel_k(1, x) + 2 / pi) < 1e-13);
    CHECK(lane(h.h0, 1) == Complex());
    CHECK(lane(h.h1, 1) == Complex());
  }
}
