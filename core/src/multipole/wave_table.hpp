#pragma once

#include "multipole/basis.hpp"

namespace penumbra::multipole {

/// The waves of a basis at a few points.
class WaveTable {
 public:
  static constexpr std::size_t points = 4;
  /// For each point, the real or the imaginary part of a radial function, times (cos nθ, sin nθ).
  using Row = std::array<simd::Pack, points>;

  WaveTable(const Basis& basis, Radial radial, std::size_t orders);

  /// Takes up to `points` positions; the last stands in for any that are missing.
  void fill(Vec2 centre, std::span<const Vec2> positions);
  std::span<const Row> real() const { return {rows_.data(), orders_}; }
  /// Empty for regular waves without loss.
  std::span<const Row> imaginary() const { return std::span(rows_).subspan(orders_); }

 private:
  using Packs = std::array<simd::Pack, points / simd::lanes>;

  template <bool Wide, class Number>
  void fill_regular(const Packs& distances, Number inverse_k);
  void fill_outgoing(const Packs& distances);
  template <bool Imaginary>
  void fill_rows(const Packs& x, const Packs& y);

  const Basis& basis_;
  Radial radial_;
  std::size_t orders_;
  WorkArray<Row> rows_;
  /// The radial functions, with a point in each lane, up to the factor of each point.
  WorkArray<std::array<simd::ComplexPack, points / simd::lanes>> radials_;
  Packs factors_{};
};

}  // namespace penumbra::multipole
