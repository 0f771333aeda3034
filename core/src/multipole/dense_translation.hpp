#pragma once

#include <cstdint>

#include "multipole/basis.hpp"
#include "multipole/orders.hpp"

namespace penumbra::multipole {

/// (cos nφ, sin nφ) for the angle φ of a direction, from n = 0.
using Turn = std::vector<simd::Pack>;
Turn multiples_of_angle(Vec2 direction, std::size_t count);

/// Graf's theorem as a matrix on the terms of an expansion, for a step of one length in any
/// direction. Turned so that the step lies along the x axis, cosines and sines do not mix. The
/// real and imaginary parts are held apart, each without the entries that cannot matter.
class DenseTranslation {
 public:
  /// The most terms that `add` takes.
  static constexpr std::size_t most_terms = 640;

  DenseTranslation() = default;
  /// From an outgoing expansion to a regular one, `distance` away.
  static DenseTranslation across(const Accuracy& accuracy, const Basis& basis, double distance);
  /// Between a box and its parent: outgoing expansions go up, and regular ones down.
  static DenseTranslation between_levels(const Accuracy& accuracy, const Basis& child,
                                         const Basis& parent, Radial radial);

  bool empty() const { return strips_.empty(); }
  /// `turn` is that of the step from the old centre to the new.
  void add(const Turn& turn, const Term* from, std::span<Term> to) const;

 private:
  static constexpr std::size_t strip_rows = 4;

  struct Columns {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };
  /// The columns that a few rows keep of the real part and of the imaginary part.
  using Strip = std::array<Columns, 2>;

  /// `graf(m, n)` gives the scaled functions of orders |m − n| and m + n. An entry matters if,
  /// times the sizes of its row and its column, it reaches `allowed_error`.
  template <class Graf>
  DenseTranslation(const std::vector<double>& row_sizes, const std::vector<double>& column_sizes,
                   double allowed_error, const Graf& graf);

  std::vector<Strip> strips_;
  std::vector<std::array<simd::Pack, strip_rows>> entries_;
  std::size_t columns_ = 0;
};

}  // namespace penumbra::multipole
