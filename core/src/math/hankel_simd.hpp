#pragma once

#include "math/hankel_coefficients.hpp"
#include "math/simd.hpp"

/// H₀ and H₁ of the first kind on packs of positive arguments, for inlining into kernels.
namespace penumbra::simd {

struct HankelPack {
  ComplexPack h0;
  ComplexPack h1;
};

/// Where the ascending series hands over to Hankel's expansion.
inline constexpr double hankel_switch = 8;

/// H(x) for x ≤ 8, with `log_x` in place of log x, so that a product rule can supply it.
static inline HankelPack hankel_small(Pack x, Pack log_x) {
  namespace c = hankel_coefficients;
  const Pack z = x * x * (1.0 / 32) - 1;
  const Pack logarithm = (2 / pi) * log_x;
  const Pack j0 = polynomial(c::small_j0, z);
  const Pack j1 = x * polynomial(c::small_j1, z);
  return {{j0, polynomial(c::small_y0, z) + logarithm * j0},
          {j1, x * polynomial(c::small_y1, z) + logarithm * j1 - (2 / pi) / x}};
}

/// H(x)e^{−ix} for x ≥ 8.
static inline HankelPack hankel_amplitude_large(Pack x) {
  namespace c = hankel_coefficients;
  const Pack inverse = 1 / x;
  const Pack w = inverse * inverse;
  const Pack scale = sqrt(inverse * (1 / pi));
  const auto combine = [&](const auto& c_p0, const auto& c_q0, const auto& c_p1, const auto& c_q1) {
    const Pack p0 = polynomial(c_p0, w);
    const Pack q0 = polynomial(c_q0, w) * inverse;
    const Pack p1 = polynomial(c_p1, w);
    const Pack q1 = polynomial(c_q1, w) * inverse;
    return HankelPack{scale * ComplexPack{p0 + q0, q0 - p0},
                      scale * ComplexPack{q1 - p1, -(p1 + q1)}};
  };
  if (smallest(x) >= 40) return combine(c::huge_p0, c::huge_q0, c::huge_p1, c::huge_q1);
  return combine(c::large_p0, c::large_q0, c::large_p1, c::large_q1);
}

inline HankelPack operator*(ComplexPack factor, const HankelPack& h) {
  return {factor * h.h0, factor * h.h1};
}

inline HankelPack select(Bits mask, const HankelPack& yes, const HankelPack& no) {
  return {select(mask, yes.h0, no.h0), select(mask, yes.h1, no.h1)};
}

/// H(x)e^{−ix}, which does not oscillate.
static inline HankelPack hankel_amplitude(Pack x) {
  if (smallest(x) >= hankel_switch) return hankel_amplitude_large(x);
  const Pack low = min(x, splat(hankel_switch));
  const HankelPack small = cis(-x) * hankel_small(low, log(low));
  if (largest(x) <= hankel_switch) return small;
  return select(less(x, splat(hankel_switch)), small,
                hankel_amplitude_large(max(x, splat(hankel_switch))));
}

/// H(x)e^{i(phase − x)}. The phase stays apart from x because callers know it more accurately than
/// they know either of its terms.
static inline HankelPack hankel_with_phase(Pack x, Pack phase) {
  if (smallest(x) >= hankel_switch) return cis(phase) * hankel_amplitude_large(x);
  const Pack low = min(x, splat(hankel_switch));
  const HankelPack small = cis(phase - x) * hankel_small(low, log(low));
  if (largest(x) <= hankel_switch) return small;
  return select(less(x, splat(hankel_switch)), small,
                cis(phase) * hankel_amplitude_large(max(x, splat(hankel_switch))));
}

static inline HankelPack hankel(Pack x) {
  return largest(x) <= hankel_switch ? hankel_small(x, log(x)) : hankel_with_phase(x, x);
}

}  // namespace penumbra::simd
