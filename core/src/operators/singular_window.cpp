#include "operators/singular_window.hpp"

#include "math/memo.hpp"

namespace penumbra {
namespace {

// With Legendre's Q_m, for even m > 0 the finite part of ∫ P_m/t² dt is −2m Q_{m−1}(0), and
// ∫ P_m log|t| dt is 2(Q_{m+1}(0) − Q_{m−1}(0))/(2m + 1). For m = 0 both are −2.
SingularWindow make_singular_window(int n) {
  SingularWindow window{gauss_legendre(n), {}, {}};
  std::vector<double> legendre(n);
  for (const double t : window.gauss.nodes) {
    legendre_values(t, legendre);
    double logarithm = -1;
    double finite_part = -1;
    double q_below = -1;
    for (int m = 2; m < n; m += 2) {
      const double q_above = -q_below * m / (m + 1);
      logarithm += (q_above - q_below) * legendre[m];
      finite_part -= (2 * m + 1) * m * q_below * legendre[m];
      q_below = q_above;
    }
    window.logarithm.push_back(logarithm - std::log(std::abs(t)));
    window.finite_part.push_back(finite_part * t * t - 1);
  }
  return window;
}

/// J₀ and J₁ by their power series, for |kr| up to about 4.
simd::HankelPack bessel_pair(Complex k, simd::Pack r) {
  const simd::ComplexPack half{k.real() / 2 * r, k.imag() / 2 * r};
  const simd::ComplexPack z = half * half;
  const simd::ComplexPack one{simd::splat(1), simd::splat(0)};
  simd::HankelPack j{one, one};
  for (int n = 16; n > 0; --n) {
    j = {one + simd::splat(-1.0 / (n * n)) * (z * j.h0),
         one + simd::splat(-1.0 / (n * (n + 1))) * (z * j.h1)};
  }
  return {j.h0, half * j.h1};
}

}  // namespace

simd::HankelPack SingularWindow::hankel(const HankelRay& wave, simd::Pack r,
                                        std::size_t first) const {
  // H = (2i/π) J log r + a part without the logarithm.
  const simd::HankelPack h = wave(r);
  const simd::HankelPack j =
      wave.k().imag() == 0 ? simd::HankelPack{{h.h0.re, simd::Pack{}}, {h.h1.re, simd::Pack{}}}
                           : bessel_pair(wave.k(), r);
  const simd::ComplexPack shift{simd::Pack{}, 2 / pi * simd::load(&logarithm[first])};
  return {h.h0 + shift * j.h0, h.h1 + shift * j.h1};
}

const SingularWindow& singular_window(int nodes) { return memoised<make_singular_window>(nodes); }

}  // namespace penumbra
