#include "multipole/wave_table.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

namespace penumbra::multipole {

using simd::ComplexPack;
using simd::Pack;
using simd::splat;

namespace {

/// An order from which J_n(x) is below 1e-17 of its largest value.
double negligible_order(double x) { return std::ceil(x + 12 * std::cbrt(x) + 3); }

Pack& real_part(Pack& x) { return x; }
Pack& real_part(ComplexPack& z) { return z.re; }

}  // namespace

WaveTable::WaveTable(const Basis& basis, Radial radial, std::size_t orders)
    : basis_(basis),
      radial_(radial),
      orders_(orders),
      rows_(radial == Radial::regular && basis.k().imag() == 0 ? orders : 2 * orders),
      radials_(radial == Radial::regular ? basis.miller_start + 1 : orders) {}

void WaveTable::fill(Vec2 centre, std::span<const Vec2> positions) {
  Packs x;
  Packs y;
  Packs distances;
  const bool wide = basis_.is_wide();
  for (std::size_t j = 0; j < x.size(); ++j) {
    const Vec2 first = positions[std::min(2 * j, positions.size() - 1)];
    const Vec2 second = positions[std::min(2 * j + 1, positions.size() - 1)];
    x[j] = Pack{first.x, second.x} - centre.x;
    y[j] = Pack{first.y, second.y} - centre.y;
    distances[j] = simd::max(simd::sqrt(x[j] * x[j] + y[j] * y[j]), splat(1e-20 * basis_.radius));
    const Pack inverse =
        1 / (radial_ == Radial::outgoing || wide ? distances[j] : splat(basis_.radius));
    x[j] *= inverse;
    y[j] *= inverse;
    factors_[j] = splat(1);
  }
  const auto regular = [&](auto inverse_k) {
    wide ? fill_regular<true>(distances, inverse_k) : fill_regular<false>(distances, inverse_k);
  };
  const Complex k = basis_.k();
  if (radial_ == Radial::outgoing) {
    fill_outgoing(distances);
  } else if (k.imag() == 0) {
    regular(splat(1 / k.real()));
  } else {
    regular(splat(std::conj(k) / std::norm(k)));
  }
  if (rows_.size() > orders_) {
    fill_rows<true>(x, y);
  } else {
    fill_rows<false>(x, y);
  }
}

/// Miller's recurrence on g_n = J_n(kρ)/(sρ/radius)ⁿ, which has no trouble at ρ = 0. In a wide
/// basis it runs on J_n itself, and stays in range by starting at each point's own order.
template <bool Wide, class Number>
void WaveTable::fill_regular(const Packs& distances, Number inverse_k) {
  constexpr bool lossy = std::is_same_v<Number, ComplexPack>;
  constexpr std::size_t packs = points / simd::lanes;
  Pack order = splat(static_cast<double>(basis_.miller_start));
  Packs z;
  Packs starts{};
  std::array<Number, packs> steps;
  std::array<Number, packs> g{};
  std::array<Number, packs> above{};
  std::array<Number, packs> even_sum{};
  for (std::size_t j = 0; j < packs; ++j) {
    if constexpr (Wide) {
      const Pack x = std::abs(basis_.k()) * distances[j];
      starts[j] = simd::min(order, Pack{negligible_order(x[0]), negligible_order(x[1])});
      z[j] = splat(1);
      steps[j] = (2 / distances[j]) * inverse_k;
    } else {
      z[j] = square(basis_.scale / basis_.radius) * distances[j] * distances[j];
      steps[j] = splat(2 * basis_.scale / basis_.radius) * inverse_k;
      real_part(g[j]) = splat(1);
    }
  }
  auto* const radials = radials_.data();
  for (std::size_t n = basis_.miller_start; n-- > 0; order -= 1) {
    for (std::size_t j = 0; j < packs; ++j) {
      if constexpr (Wide) {
        real_part(g[j]) +=
            simd::select(reinterpret_cast<simd::Bits>(order == starts[j]), splat(1), Pack{});
      }
      above[j] = std::exchange(g[j], (order * steps[Wide ? j : 0]) * g[j] - z[j] * above[j]);
      if (n % 2 == 0) even_sum[j] = g[j] + z[j] * even_sum[j];
      if constexpr (lossy) {
        radials[n][j] = g[j];
      } else {
        radials[n][j].re = g[j];
      }
    }
  }
  for (std::size_t j = 0; j < packs; ++j) {
    const Number total = even_sum[j] + even_sum[j] - g[j];
    if constexpr (lossy) {
      const Pack shrink = 1 / (simd::abs(total.re) + simd::abs(total.im));
      const ComplexPack unit = shrink * ComplexPack{total.re, -total.im};
      for (std::size_t n = 0; n < orders_; ++n) radials[n][j] = unit * radials[n][j];
      factors_[j] = shrink / (unit.re * unit.re + unit.im * unit.im);
    } else {
      factors_[j] = 1 / total;
    }
  }
}

void WaveTable::fill_outgoing(const Packs& distances) {
  constexpr std::size_t packs = points / simd::lanes;
  const Complex k = basis_.k();
  const Pack scale2 = splat(square(basis_.scale));
  auto* const radials = radials_.data();
  std::array<ComplexPack, packs> steps;
  std::array<ComplexPack, packs> below;
  std::array<ComplexPack, packs> h;
  for (std::size_t j = 0; j < packs; ++j) {
    const simd::HankelPack first = basis_.hankel(distances[j]);
    radials[0][j] = below[j] = first.h0;
    radials[1][j] = h[j] = splat(basis_.scale) * first.h1;
    steps[j] = (2 * basis_.scale / std::norm(k) / distances[j]) * splat(std::conj(k));
  }
  const auto recur = [&](const auto& times_step) {
    Pack order = splat(1);
    for (std::size_t n = 2; n < orders_; ++n, order += 1) {
      for (std::size_t j = 0; j < packs; ++j) {
        below[j] = std::exchange(h[j], times_step(order, j) - scale2 * below[j]);
        radials[n][j] = h[j];
      }
    }
  };
  if (k.imag() == 0) {
    recur([&](Pack order, std::size_t j) { return (order * steps[j].re) * h[j]; });
  } else {
    recur([&](Pack order, std::size_t j) { return (order * steps[j]) * h[j]; });
  }
}

/// Multiplies the radial functions by the factors and by (x + iy)ⁿ.
template <bool Imaginary>
void WaveTable::fill_rows(const Packs& x, const Packs& y) {
  const Packs across = x;
  const Packs up = y;
  std::array<ComplexPack, points / simd::lanes> powers;
  for (std::size_t j = 0; j < powers.size(); ++j) powers[j] = {factors_[j], Pack{}};
  const auto put = [](Row& row, std::size_t j, ComplexPack waves) {
    row[2 * j] = Pack{waves.re[0], waves.im[0]};
    row[2 * j + 1] = Pack{waves.re[1], waves.im[1]};
  };
  const auto* const radials = radials_.data();
  Row* const rows = rows_.data();
  for (std::size_t n = 0, orders = orders_; n < orders; ++n) {
    for (std::size_t j = 0; j < powers.size(); ++j) {
      put(rows[n], j, radials[n][j].re * powers[j]);
      if constexpr (Imaginary) put(rows[orders + n], j, radials[n][j].im * powers[j]);
      powers[j] = powers[j] * ComplexPack{across[j], up[j]};
    }
  }
}

}  // namespace penumbra::multipole
