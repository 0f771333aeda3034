#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "penumbra/math/numbers.hpp"

/// Two doubles at a time, which is what WebAssembly SIMD, SSE2 and NEON all have. The longer
/// functions are static, or the linker could give an inner loop a copy that was compiled for size.
namespace penumbra::simd {

using Pack = double __attribute__((vector_size(16)));
using Bits = std::uint64_t __attribute__((vector_size(16)));
inline constexpr std::size_t lanes = 2;

inline Pack splat(double x) { return Pack{x, x}; }
inline Pack load(const double* from) {
  Pack value;
  std::memcpy(&value, from, sizeof value);
  return value;
}
inline void store(double* to, Pack value) { std::memcpy(to, &value, sizeof value); }
inline double sum(Pack x) { return x[0] + x[1]; }

inline Bits bits(Pack x) { return reinterpret_cast<Bits>(x); }
inline Pack from_bits(Bits x) { return reinterpret_cast<Pack>(x); }
inline Bits less(Pack a, Pack b) { return reinterpret_cast<Bits>(a < b); }
inline Pack select(Bits mask, Pack yes, Pack no) {
  return from_bits((bits(yes) & mask) | (bits(no) & ~mask));
}
inline Pack abs(Pack x) { return from_bits(bits(x) & ~bits(splat(-0.0))); }
inline Pack min(Pack a, Pack b) { return b < a ? b : a; }
inline Pack max(Pack a, Pack b) { return a < b ? b : a; }
inline double smallest(Pack x) { return x[1] < x[0] ? x[1] : x[0]; }
inline double largest(Pack x) { return x[0] < x[1] ? x[1] : x[0]; }

inline Pack sqrt(Pack x) {
#if defined(__wasm_simd128__)
  return __builtin_wasm_sqrt_f64x2(x);
#elif defined(__SSE2__)
  return __builtin_ia32_sqrtpd(x);
#else
  return Pack{std::sqrt(x[0]), std::sqrt(x[1])};
#endif
}

/// Σ c[n]·xⁿ.
template <std::size_t N>
static inline Pack polynomial(const std::array<double, N>& c, Pack x) {
  Pack value = splat(c[N - 1]);
#pragma GCC unroll 16
  for (std::size_t n = 2; n <= N; ++n) value = value * x + c[N - n];
  return value;
}

struct ComplexPack {
  Pack re;
  Pack im;
};

inline ComplexPack splat(Complex z) { return {splat(z.real()), splat(z.imag())}; }
inline Complex lane(ComplexPack z, std::size_t index) { return {z.re[index], z.im[index]}; }
inline Complex sum(ComplexPack z) { return {sum(z.re), sum(z.im)}; }
inline ComplexPack times_i(ComplexPack z) { return {-z.im, z.re}; }

inline ComplexPack operator-(ComplexPack a, ComplexPack b) { return {a.re - b.re, a.im - b.im}; }
inline ComplexPack operator+(ComplexPack a, ComplexPack b) { return {a.re + b.re, a.im + b.im}; }
inline ComplexPack operator*(ComplexPack a, ComplexPack b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
inline ComplexPack operator*(Pack c, ComplexPack a) { return {c * a.re, c * a.im}; }
inline ComplexPack select(Bits mask, ComplexPack yes, ComplexPack no) {
  return {select(mask, yes.re, no.re), select(mask, yes.im, no.im)};
}

/// cos x + i sin x for |x| < 1e9.
static inline ComplexPack cis(Pack x) {
  // Adding 1.5·2⁵² rounds to an integer and leaves the quadrant in the lowest bits. The first two
  // parts of π/2 have 23 bits each, so their multiples are exact.
  constexpr double rounder = 0x1.8p52;
  const Pack shifted = x * (2 / pi) + rounder;
  const Pack n = shifted - rounder;
  const Pack r = ((x - n * 0x1.921fb4p0) - n * 0x1.4442dp-24) - n * 0x1.8469898cc517p-48;

  constexpr std::array<double, 7> sine{
      -1.0 / 6,        1.0 / 120,        -1.0 / 5040,         1.0 / 362880,
      -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000};
  constexpr std::array<double, 9> cosine{1,
                                         -1.0 / 2,
                                         1.0 / 24,
                                         -1.0 / 720,
                                         1.0 / 40320,
                                         -1.0 / 3628800,
                                         1.0 / 479001600,
                                         -1.0 / 87178291200,
                                         1.0 / 20922789888000};
  const Pack r2 = r * r;
  const Pack s = r + r * r2 * polynomial(sine, r2);
  const Pack c = polynomial(cosine, r2);

  const Bits quadrant = bits(shifted);
  const Bits odd = -(quadrant & 1);
  return {from_bits(bits(select(odd, s, c)) ^ (((quadrant + 1) >> 1) << 63)),
          from_bits(bits(select(odd, c, s)) ^ ((quadrant >> 1) << 63))};
}

/// For x < 700. Below x = −600 it is 0, which keeps products clear of slow subnormal numbers.
static inline Pack exp(Pack x) {
  // x = n log 2 + r. The first part of log 2 has 32 bits, so its multiples are exact.
  constexpr double rounder = 0x1.8p52;
  const Pack shifted = x * 1.4426950408889634 + rounder;
  const Pack n = shifted - rounder;
  const Pack r = (x - n * 0x1.62e42feep-1) - n * 0x1.a39ef35793c76p-33;
  constexpr std::array<double, 13> taylor{1,
                                          1,
                                          1.0 / 2,
                                          1.0 / 6,
                                          1.0 / 24,
                                          1.0 / 120,
                                          1.0 / 720,
                                          1.0 / 5040,
                                          1.0 / 40320,
                                          1.0 / 362880,
                                          1.0 / 3628800,
                                          1.0 / 39916800,
                                          1.0 / 479001600};
  return from_bits((bits(polynomial(taylor, r)) + (bits(shifted) << 52)) & ~less(x, splat(-600)));
}

/// For positive normal numbers.
static inline Pack log(Pack x) {
  // x = 2^e·m with m in [1/√2, √2), and log m = 2 artanh((m − 1)/(m + 1)).
  const Bits biased = (bits(x) + (bits(splat(1)) - bits(splat(0.70710678118654752)))) >> 52;
  const Pack m = from_bits(bits(x) - (biased << 52) + bits(splat(1)));
  const Pack e = from_bits(biased | bits(splat(0x1p52))) - (0x1p52 + 1023);
  const Pack s = (m - 1) / (m + 1);
  constexpr std::array<double, 10> artanh{2,        2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,
                                          2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19};
  return e * 0.69314718055994531 + s * polynomial(artanh, s * s);
}

}  // namespace penumbra::simd
