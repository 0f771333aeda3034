#include "multipole/pack_transform.hpp"

#include <algorithm>
#include <utility>

#include "math/hankel.hpp"

namespace penumbra::multipole {
namespace {

using simd::ComplexPack;
using simd::splat;

template <std::size_t Radix>
using Wings = std::array<ComplexPack, Radix>;

/// a + ib and a − ib.
inline Wings<2> with_imaginary(ComplexPack a, ComplexPack b) {
  return {ComplexPack{a.re - b.im, a.im + b.re}, ComplexPack{a.re + b.im, a.im - b.re}};
}

inline Wings<2> butterfly(const Wings<2>& x) { return {x[0] + x[1], x[0] - x[1]}; }

inline Wings<3> butterfly(const Wings<3>& x) {
  const ComplexPack sum = x[1] + x[2];
  const Wings<2> pair =
      with_imaginary(x[0] - splat(0.5) * sum, splat(0.86602540378443865) * (x[1] - x[2]));
  return {x[0] + sum, pair[0], pair[1]};
}

inline Wings<4> butterfly(const Wings<4>& x) {
  const ComplexPack even = x[0] + x[2];
  const ComplexPack odd = x[1] + x[3];
  const Wings<2> pair = with_imaginary(x[0] - x[2], x[1] - x[3]);
  return {even + odd, pair[0], even - odd, pair[1]};
}

inline Wings<5> butterfly(const Wings<5>& x) {
  const simd::Pack sin72 = splat(0.95105651629515357);
  const simd::Pack sin36 = splat(0.58778525229247313);
  const Wings<2> outer = butterfly(Wings<2>{x[1], x[4]});
  const Wings<2> inner = butterfly(Wings<2>{x[2], x[3]});
  const ComplexPack sum = outer[0] + inner[0];
  const ComplexPack middle = x[0] - splat(0.25) * sum;
  const ComplexPack spread = splat(0.55901699437494742) * (outer[0] - inner[0]);  // √5/4
  const Wings<2> first = with_imaginary(middle + spread, sin72 * outer[1] + sin36 * inner[1]);
  const Wings<2> second = with_imaginary(middle - spread, sin36 * outer[1] - sin72 * inner[1]);
  return {x[0] + sum, first[0], second[0], second[1], first[1]};
}

/// One pass of Stockham's algorithm, after passes whose radices multiply to `stride`.
template <std::size_t Radix>
void stockham_pass(std::span<const Complex> roots, std::size_t stride, const ComplexPack* from,
                   ComplexPack* to) {
  const std::size_t span = roots.size() / Radix;
  const auto transformed = [&](std::size_t at) {
    Wings<Radix> x;
#pragma GCC unroll 5
    for (std::size_t j = 0; j < Radix; ++j) x[j] = from[at + j * span];
    return butterfly(x);
  };
  for (std::size_t i = 0; i < stride; ++i) {
    const Wings<Radix> y = transformed(i);
#pragma GCC unroll 5
    for (std::size_t j = 0; j < Radix; ++j) to[i + j * stride] = y[j];
  }
  for (std::size_t first = stride; first < span; first += stride) {
    ComplexPack* const out = to + Radix * first;
    for (std::size_t i = 0; i < stride; ++i) {
      const Wings<Radix> y = transformed(first + i);
      out[i] = y[0];
#pragma GCC unroll 5
      for (std::size_t j = 1; j < Radix; ++j) out[i + j * stride] = splat(roots[j * first]) * y[j];
    }
  }
}

}  // namespace

std::size_t PackTransform::fast_size(std::size_t at_least) {
  std::size_t best = 2 * at_least;
  for (std::size_t fives = 1; fives < best; fives *= 5) {
    for (std::size_t odd = fives; odd < best; odd *= 3) {
      std::size_t size = odd;
      while (size < at_least) size *= 2;
      if (size < best) best = size;
    }
  }
  return best;
}

PackTransform::PackTransform(std::size_t size) : roots_(size) {
  for (std::size_t j = 0; j < size; ++j) {
    roots_[j] = cis(two_pi * static_cast<double>(j) / static_cast<double>(size));
  }
  // The last pass needs no roots, which saves most at the largest radix.
  for (const std::size_t radix : {4, 2, 3, 5}) {
    for (; size % radix == 0; size /= radix) radices_.push_back(radix);
  }
  std::sort(radices_.begin(), radices_.end());
}

void PackTransform::run(ComplexPack* first, ComplexPack* second) const {
  constexpr std::array passes{stockham_pass<2>, stockham_pass<3>, stockham_pass<4>,
                              stockham_pass<5>};
  std::size_t stride = 1;
  for (const std::size_t radix : radices_) {
    passes[radix - 2](roots_, stride, first, second);
    std::swap(first, second);
    stride *= radix;
  }
}

}  // namespace penumbra::multipole
