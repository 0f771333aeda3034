#pragma once

#include "geometry/edge_form.hpp"

namespace penumbra {

/// One smooth piece of an outline in the scene's normalised frame, for s from 0 to 1 in the user's
/// direction. A Fourier curve is one edge with s = t/2π, or several if cut where it touches the
/// ground. A negative s, −0 included, counts back from the end and stands for 1 + s.
class Edge {
 public:
  /// Straight without a form. A form is turned and scaled by `map`, and must then span the ends
  /// up to rounding.
  Edge(Vec2 start, Vec2 end, EdgeForm::Shared form = nullptr, Vec2 map = {1, 0});

  /// Neighbouring edges share these bit for bit.
  Vec2 start() const { return start_; }
  Vec2 end() const { return end_; }
  /// Of unit length, in the direction of travel.
  Vec2 start_tangent() const;
  Vec2 end_tangent() const;

  /// Derivatives are by s. The speed may fall to 1e-60 at an end, but never to 0.
  CurvePoint at(double s) const;
  /// γ(s) − start() for s ≥ 0, and γ(1 + s) − end() for s < 0. It is accurate relative to its own
  /// size, and offset(s) − offset(s − 1) = end() − start() to the rounding of the edge's length.
  Vec2 offset(double s) const;

  double length() const { return length_; }
  /// From the start, and its inverse in [0, 1].
  double arc_length(double s) const;
  double parameter_at(double arc_length) const;

  bool is_straight() const { return form_ == nullptr; }
  /// The degree, or its like: an interval of s shorter than about 3 / this hides no feature.
  int complexity() const { return form_ ? form_->complexity() : 1; }

  /// The same shape, turned and scaled by `map`, between other ends.
  Edge moved(Vec2 start, Vec2 end, Vec2 map = {1, 0}) const;
  /// For 0 ≤ from < to ≤ 1.
  Edge part(double from, double to) const;

 private:
  Vec2 start_;
  Vec2 end_;
  EdgeForm::Shared form_;
  Vec2 map_;
  /// What the form's chord lacks. It is added as (3s² − 2s³)·drift, which keeps both tangents.
  Vec2 drift_;
  double length_;
};

}  // namespace penumbra
