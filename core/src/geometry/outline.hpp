#pragma once

#include <vector>

#include "geometry/edge.hpp"

namespace penumbra {

/// A point of an outline, with s as `Edge` takes it: negative in the second half.
struct Place {
  std::size_t edge = 0;
  double s = 0;
};

/// For s in [0, 1].
inline Place place_on(std::size_t edge, double s) {
  return {edge, s > 0.5 ? std::fmin(s - 1, -1e-100) : std::abs(s)};
}

/// Edges joined end to start. Vertex j is where edge j starts; a screen has one more, at its end.
class Outline {
 public:
  /// With `breaks`, which hold the t of each vertex and then 2π, this is a Fourier curve, and t is
  /// affine in s on each edge. Without, t is in proportion to arc length.
  Outline(std::vector<Edge> edges, bool closed, double orientation,
          std::vector<double> breaks = {});

  const std::vector<Edge>& edges() const { return edges_; }
  bool closed() const { return closed_; }
  bool is_fourier() const { return fourier_; }
  /// One edge that joins itself analytically: a whole Fourier curve.
  bool is_periodic() const { return fourier_ && edges_.size() == 1; }
  /// The outward normal is this (±1) times `CurvePoint::normal()`, which points right of the
  /// travel. It is +1 on screens.
  double orientation() const { return orientation_; }
  double perimeter() const { return lengths_.back(); }

  /// From the user's t, which is taken modulo 2π, except that 2π is the far end of a screen.
  Place place(double t) const;
  /// In [0, 2π].
  double parameter(const Place& place) const;
  /// From t = 0.
  double arc_length(const Place& place) const;
  /// Of the arc length, by t.
  double speed(const Place& place) const;
  CurvePoint at(const Place& place) const { return edges_[place.edge].at(place.s); }
  Vec2 outward(const Place& place) const { return orientation_ * at(place).normal(); }

  /// The vertices, ascending, where the tangent turns by more than rounding or a screen ends.
  const std::vector<std::size_t>& corners() const { return corners_; }
  /// In [0, 2π], on the side away from the outward normal: exactly π unless the vertex is a corner,
  /// and 0 at a screen's end. The vertex after a closed outline's last is its first.
  double interior_angle(std::size_t vertex) const { return angles_[vertex]; }
  /// Along the outline. Infinite if it has no corner.
  double corner_distance(const Place& place) const;

 private:
  std::vector<Edge> edges_;
  bool closed_;
  bool fourier_;
  double orientation_;
  /// These three have an entry for each edge's start, and one for the last end.
  std::vector<double> breaks_;
  std::vector<double> lengths_{0.0};
  std::vector<double> angles_;
  std::vector<std::size_t> corners_;
};

}  // namespace penumbra
