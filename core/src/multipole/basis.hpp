#pragma once

#include <span>
#include <vector>

#include "math/hankel_ray.hpp"

namespace penumbra::multipole {

/// The coefficients of one order n: that of cos nθ in the first lane, that of sin nθ in the second.
using Term = simd::ComplexPack;

inline simd::Pack swap_lanes(simd::Pack x) { return simd::Pack{x[1], x[0]}; }

/// The radial functions of an expansion: J_n(kρ)/sⁿ, or H_n(kρ)·sⁿ.
enum class Radial { regular, outgoing };

/// The cylindrical waves of the boxes of one size. The scale s = min(1, |k|·radius) keeps them in
/// the range of a double however small the box is.
struct Basis {
  /// Regular waves leave that range at about twice this |k|·radius.
  static constexpr double most_regular_radians = 300;

  HankelRay hankel;
  double radius = 0;
  double scale = 1;
  /// Expansions have orders from 0 to `terms` − 1.
  std::size_t terms = 0;
  /// Where Miller's recurrence starts; above `terms`.
  std::size_t miller_start = 0;

  Complex k() const { return hankel.k(); }
  /// The first `count` radial functions at one distance.
  std::vector<Complex> radial_values(Radial radial, double distance, std::size_t count) const;
};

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

  template <class Number>
  void fill_regular(const Packs& squares, Number inverse_k);
  void fill_outgoing(const Packs& distances);
  template <bool Imaginary>
  void fill_rows(const Packs& x, const Packs& y);

  const Basis& basis_;
  Radial radial_;
  std::size_t orders_;
  std::vector<Row> rows_;
  /// The radial functions, with a point in each lane, up to the factor of each point.
  std::vector<std::array<simd::ComplexPack, points / simd::lanes>> radials_;
  Packs factors_{};
};

}  // namespace penumbra::multipole
