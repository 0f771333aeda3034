#pragma once

#include "math/simd.hpp"

/// Four floats at a time, for pictures: H₀ to 1e-4 at a fraction of the cost of full precision.
namespace penumbra::single {

using Pack = float __attribute__((vector_size(16)));
using Bits = std::int32_t __attribute__((vector_size(16)));
inline constexpr std::size_t lanes = 4;

inline Pack splat(float x) { return Pack{x, x, x, x}; }
inline Pack splat(double x) { return splat(static_cast<float>(x)); }
inline double sum(Pack x) { return (x[0] + x[1]) + (x[2] + x[3]); }
inline Bits bits(Pack x) { return reinterpret_cast<Bits>(x); }
inline Pack from_bits(Bits x) { return reinterpret_cast<Pack>(x); }
inline Pack max(Pack a, Pack b) { return a < b ? b : a; }
inline Pack min(Pack a, Pack b) { return b < a ? b : a; }

inline Pack sqrt(Pack x) {
#if defined(__wasm_simd128__)
  return __builtin_wasm_sqrt_f32x4(x);
#elif defined(__SSE2__)
  return __builtin_ia32_sqrtps(x);
#else
  return Pack{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])};
#endif
}

/// Σ c[n]·xⁿ.
template <std::size_t N>
inline Pack polynomial(const std::array<float, N>& c, Pack x) {
  Pack value = splat(c[N - 1]);
#pragma GCC unroll 16
  for (std::size_t n = 2; n <= N; ++n) value = value * x + c[N - n];
  return value;
}

struct ComplexPack {
  Pack re;
  Pack im;
};

inline ComplexPack operator*(ComplexPack a, ComplexPack b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
inline ComplexPack operator*(Pack c, ComplexPack a) { return {c * a.re, c * a.im}; }
inline ComplexPack operator+(ComplexPack a, ComplexPack b) { return {a.re + b.re, a.im + b.im}; }

/// amplitude·e^{ix}, to 1e-5 for |x| < 50.
inline ComplexPack polar(Pack amplitude, Pack x) {
  // Adding 1.5·2²³ rounds to an integer and leaves its parity in the lowest bit.
  constexpr float rounder = 0x1.8p23F;
  const Pack shifted = x * static_cast<float>(1 / pi) + rounder;
  const Pack r = x - (shifted - rounder) * static_cast<float>(pi);
  // Least-squares fits on |r| ≤ π/2.
  constexpr std::array<float, 4> sine{0.9999966F, -0.16664824F, 0.0083062861F, -0.00018362749F};
  constexpr std::array<float, 4> cosine{0.99999325F, -0.4999121F, 0.041487381F, -0.0012711104F};
  const Pack signed_amplitude = from_bits(bits(amplitude) ^ ((bits(shifted) & 1) << 31));
  return signed_amplitude * ComplexPack{polynomial(cosine, r * r), r * polynomial(sine, r * r)};
}

/// To 1e-6, for positive normal numbers.
inline Pack log(Pack x) {
  // x = 2^e·m with m in [1/√2, √2), and log m = 2 artanh((m − 1)/(m + 1)).
  const Bits e = (bits(x) - bits(splat(0.70710678F))) >> 23;
  const Pack m = from_bits(bits(x) - e * (1 << 23));
  const Pack s = (m - 1) / (m + 1);
  constexpr std::array<float, 3> artanh{2, 2.0F / 3, 2.0F / 5};
  return __builtin_convertvector(e, Pack) * 0.69314718F + s * polynomial(artanh, s * s);
}

inline constexpr float hankel_switch = 4;

/// H₀(x)e^{i(phase − x)} for x ≥ 4.
inline ComplexPack hankel_large(Pack x, Pack phase) {
  // Least-squares fits in 1/x² to √x·|H₀| and to x·(arg H₀ − x + π/4).
  constexpr std::array<float, 3> modulus{0.79788299F, -0.049379208F, 0.057970263F};
  constexpr std::array<float, 2> lag{-0.12483964F, 0.05359727F};
  const Pack inverse = 1 / x;
  const Pack w = inverse * inverse;
  return polar(sqrt(inverse) * polynomial(modulus, w),
               phase - static_cast<float>(pi / 4) + inverse * polynomial(lag, w));
}

/// H₀(x) for 0 < x ≤ 4, from x².
inline ComplexPack hankel_small(Pack x_squared) {
  // Least-squares fits to J₀ and to Y₀ − (2/π) J₀ log x.
  constexpr std::array<float, 6> j0{0.99999705F,     -0.2499866F,    0.015615126F,
                                    -0.00043135167F, 6.4502845e-06F, -4.8394909e-08F};
  constexpr std::array<float, 6> y0{-0.073799543F,  0.17758446F,     -0.016058066F,
                                    0.00053428856F, -8.9598916e-06F, 7.2124544e-08F};
  const Pack j = polynomial(j0, x_squared);
  return {j, polynomial(y0, x_squared) + static_cast<float>(1 / pi) * log(x_squared) * j};
}

}  // namespace penumbra::single
