#pragma once

#include <memory>
#include <vector>

#include "geometry/curve.hpp"

namespace penumbra {

/// The shape of a curved edge for s from 0 to 1, without its place. A point is named by the end
/// that it is measured from and a step h in s, which keeps its digits at both ends.
class EdgeForm {
 public:
  using Shared = std::shared_ptr<const EdgeForm>;

  virtual ~EdgeForm() = default;

  /// The position is from that end.
  virtual CurvePoint at(bool from_end, double h) const = 0;
  /// The same position, accurate relative to its own size.
  virtual Vec2 offset(bool from_end, double h) const { return at(from_end, h).position; }
  virtual Vec2 chord() const = 0;
  virtual int complexity() const = 0;
  virtual Shared part(double from, double to) const = 0;

  virtual double arc_length(double s) const = 0;
  virtual double parameter_at(double arc_length) const = 0;
};

/// s·chord + s(1 − s)·Σ bulge[n]·T_n(2s − 1). Where it comes to rest at an end, as a Bézier curve
/// does whose control point lies there, its velocity is tiny but still has the tangent's direction.
EdgeForm::Shared polynomial_form(Vec2 chord, std::vector<Vec2> bulge);

EdgeForm::Shared arc_form(const EllipticArc& arc);

/// The curve between two of its own parameters, which may descend.
EdgeForm::Shared fourier_form(std::shared_ptr<const Curve> curve, double from, double to);

}  // namespace penumbra
