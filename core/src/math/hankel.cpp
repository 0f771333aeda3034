#include "math/hankel.hpp"

#include "math/hankel_simd.hpp"

namespace penumbra {

HankelPair hankel(double x) {
  const simd::HankelPack h = simd::hankel(simd::splat(x));
  return {{h.h0.re[0], h.h0.im[0]}, {h.h1.re[0], h.h1.im[0]}};
}

void hankel(std::span<const double> x, const HankelArrays& out) {
  std::size_t i = 0;
  for (; i + simd::lanes <= x.size(); i += simd::lanes) {
    const simd::HankelPack h = simd::hankel(simd::load(&x[i]));
    simd::store(&out.j0[i], h.h0.re);
    simd::store(&out.y0[i], h.h0.im);
    simd::store(&out.j1[i], h.h1.re);
    simd::store(&out.y1[i], h.h1.im);
  }
  if (i < x.size()) {
    const HankelPair h = hankel(x[i]);
    out.j0[i] = h.h0.real();
    out.y0[i] = h.h0.imag();
    out.j1[i] = h.h1.real();
    out.y1[i] = h.h1.imag();
  }
}

Complex cis(double phase) {
  if (std::abs(phase) >= 1e9) return {std::cos(phase), std::sin(phase)};
  const simd::ComplexPack value = simd::cis(simd::splat(phase));
  return {value.re[0], value.im[0]};
}

}  // namespace penumbra
