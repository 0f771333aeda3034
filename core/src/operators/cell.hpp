#pragma once

#include <vector>

#include "math/simd.hpp"
#include "scene/scene.hpp"
#include "spaces/patch.hpp"

namespace penumbra {

/// Two points of a cell. Position and phase are measured from the cell's middle, and slopes are
/// derivatives by the cell's variable.
struct CellNodes {
  simd::Pack x, y, phase;
  simd::Pack x_slope, y_slope, phase_slope;
  /// The patch's envelope times ds per unit of the cell's variable.
  simd::Pack measure;

  simd::Pack speed() const { return simd::sqrt(x_slope * x_slope + y_slope * y_slope); }
};

/// A nearly straight part of a patch, on which position, phase and measure are short polynomials
/// in a variable of its own that runs over [−1, 1]. Quadrature sees only cells, so its cost does
/// not depend on the curve's harmonics or on the patch's change of variables.
struct Cell {
  struct Term {
    simd::Pack x, y, phase;
  };

  /// The patch's local variable is middle + half_width × the cell's variable.
  double middle = 0;
  double half_width = 1;
  double t_begin = 0;
  double t_end = 0;
  Vec2 origin;
  /// kφ at the middle, modulo 2π.
  double origin_phase = 0;
  double max_speed = 0;
  /// The degree of polynomial that follows measure × basis here.
  int degree = 0;
  /// Coefficients from the highest power down, each in both lanes.
  std::vector<Term> terms;
  std::vector<simd::Pack> measure;

  simd::Pack measure_at(simd::Pack v) const {
    simd::Pack value{};
    for (const simd::Pack& coefficient : measure) value = value * v + coefficient;
    return value;
  }

  CellNodes at(simd::Pack v) const {
    CellNodes n{};
    for (const Term& term : terms) {
      n.x_slope = n.x_slope * v + n.x;
      n.y_slope = n.y_slope * v + n.y;
      n.phase_slope = n.phase_slope * v + n.phase;
      n.x = n.x * v + term.x;
      n.y = n.y * v + term.y;
      n.phase = n.phase * v + term.phase;
    }
    n.measure = measure_at(v);
    return n;
  }

  /// (f(v) − f(from))/(v − from) for position and phase, free of cancellation.
  Term divided_difference(double from, simd::Pack v) const {
    Term value{};
    Term quotient{};
    for (const Term& term : terms) {
      quotient = {quotient.x * v + value.x, quotient.y * v + value.y,
                  quotient.phase * v + value.phase};
      value = {value.x * from + term.x, value.y * from + term.y, value.phase * from + term.phase};
    }
    return quotient;
  }
};

/// Covers the patch with cells whose polynomials disturb an integral by less than `tolerance`.
std::vector<Cell> make_cells(const SimpleScene& scene, const Patch& patch, double tolerance);

/// The same for an `edge` patch. Origins count from the end of the edge that its coordinate does,
/// and a current's measure is scaled to be the arc length in the patch's middle.
std::vector<Cell> make_cells(const Scene& scene, const Patch& patch, double tolerance);

}  // namespace penumbra
