#pragma once

#include <array>

#include "operators/kernels.hpp"
#include "operators/moments.hpp"

namespace penumbra {

/// An interval of a cell's variable, which is empty unless from < to.
struct Interval {
  double from;
  double to;
};

/// Numerical steepest descent on a straight cell whose phase is linear. There the paths on which
/// the integrand decays without oscillating are known in closed form, so an integral is a few
/// Gauss–Laguerre points at each end of its interval, however many wavelengths lie between them.
class Descent {
 public:
  /// Whether the cell is of that kind, and is all of its patch.
  static bool applies(const Cell& cell) {
    return cell.terms.size() == 2 && cell.measure.size() == 1 && cell.half_width == 1;
  }

  Descent(const Cell& cell, double tolerance);

  /// Adds what it can of an interval, and returns the rest. That lies round the point where the
  /// phase is stationary, or ahead of a target that the wave runs toward. `offset` leads from the
  /// target to the cell's origin.
  Interval add(const WallKernel& kernel, Vec2 offset, Interval whole, Moments& moments) const;

 private:
  /// Adds all of an interval, or nothing.
  bool add_between(const WallKernel& kernel, Vec2 offset, Interval part, Moments& moments) const;
  /// The fewest points on each path that meet the tolerance, or 0.
  int points_needed(simd::Pack size, simd::Pack clearance, simd::Pack turn) const;

  static constexpr int most_points = Moments::most_complex_nodes;

  double tolerance_;
  double half_length_;
  Vec2 tangent_;
  /// The phase's derivative by arc length, and √(1 − that²).
  double cosine_;
  double sine_;
  double origin_phase_;
  /// For each unit of arc length.
  double measure_;
  /// For each number of points m: the 2m-th root of the basis's 2m-th Taylor coefficient.
  std::array<double, most_points + 1> growth_{};
};

}  // namespace penumbra
