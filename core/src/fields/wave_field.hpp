#pragma once

#include <span>
#include <vector>

#include "operators/edge_quadrature.hpp"
#include "penumbra/progress.hpp"

namespace penumbra {

/// What one opaque wall radiates from boundary values on `edge` patches with phases. A point or a
/// direction costs a power of log k for each patch. The scene must outlive it, and one thread at a
/// time may use it.
class WaveField {
 public:
  /// `precision` is relative to the strongest wave on the wall.
  WaveField(const Scene& scene, const Expansion& values, double precision,
            Conjugate conjugate = Conjugate::no);

  /// At a point off the wall: the field, or a test of it and of its slope along the normal.
  Complex operator()(Vec2 x, Vec2 normal = {}, const Test& test = {1, 0});
  std::vector<Complex> near(std::span<const Vec2> points, const Progress& progress = {});
  /// u∞ in directions of unit length.
  std::vector<Complex> far(std::span<const Vec2> directions, const Progress& progress = {});

 private:
  struct Source {
    EdgeQuadrature quadrature;
    std::vector<Complex> coefficients;
    Vec2 centre;
    /// The square of the distance beyond which its field is below the precision.
    double squared_range;
  };

  double k_;
  std::vector<Source> sources_;
  std::vector<Complex> moments_;
};

}  // namespace penumbra
