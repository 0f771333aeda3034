#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// Σ cos[n]·cos nt + sin[n]·sin nt from n = 0. The two lists may differ in length.
struct FourierSeries {
  std::vector<double> cos;
  std::vector<double> sin;

  bool operator==(const FourierSeries&) const = default;
};

/// The elliptic arc centre + middle·cos ψ + along·sin ψ, for ψ from −sweep/2 to sweep/2. Its ends
/// fix the centre.
struct EllipticArc {
  Vec2 middle;
  Vec2 along;
  /// In (0, 2π].
  double sweep = 0;

  bool operator==(const EllipticArc&) const = default;
};

/// How an outline runs from a vertex A to the next, B, as s goes from 0 to 1: along `arc`, or else
/// along the polynomial (1 − s)A + sB + s(1 − s)·Σ bulge[n]·T_n(2s − 1). With neither it is
/// straight.
struct ShapePiece {
  std::vector<Vec2> bulge{};
  std::optional<EllipticArc> arc{};

  bool operator==(const ShapePiece&) const = default;
};

/// A curve for t from 0 to 2π, in the user's unit, place and orientation. It is either a closed
/// Fourier curve (x, y), or an outline of smooth pieces between `vertices`, on which t grows in
/// proportion to arc length.
struct Shape {
  FourierSeries x;
  FourierSeries y;
  std::vector<Vec2> vertices{};
  /// pieces[j] starts at vertices[j]. Empty if all are straight.
  std::vector<ShapePiece> pieces{};
  /// Whether a last piece leads back to the first vertex. An open outline is a screen.
  bool closed = true;

  bool operator==(const Shape&) const = default;
};

Shape circle(double radius = 1);
Shape ellipse(double a, double b);
Shape kite();

/// Closed, with straight sides, in either orientation. Points may repeat, the first one too.
Shape polygon(std::span<const Vec2> points);
Shape polygon(std::initializer_list<Vec2> points);

/// Open: a screen of no thickness.
Shape polyline(std::span<const Vec2> points);
Shape polyline(std::initializer_list<Vec2> points);

/// One subpath of SVG path data, with y upward, so that a sweep flag of 1 is anticlockwise. It is
/// a screen unless it ends with Z or at its start. Throws `Error` for the field "shape.d".
Shape path(std::string_view d);

}  // namespace penumbra
