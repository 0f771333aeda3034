#pragma once

#include <vector>

#include "fields/current.hpp"
#include "operators/patch_quadrature.hpp"

namespace penumbra {

/// The field that a surface current radiates, in the normalised frame. A point or a direction costs
/// a power of log k for each patch. The scene must outlive it, and one thread at a time may use it.
class Radiation {
 public:
  /// `tolerance` bounds the quadrature's error relative to the incident wave.
  Radiation(const SimpleScene& scene, const Expansion& current, double tolerance);

  /// u = −∫ Φη ds, accurate right up to the boundary. Inside the obstacle it is −u^inc.
  Complex scattered(Vec2 x);
  /// u∞ in a direction of unit length.
  Complex far(Vec2 direction);

 private:
  struct Source {
    PatchQuadrature quadrature;
    std::vector<Complex> coefficients;
  };

  template <class Integrate>
  Complex sum(Integrate integrate);

  double k_;
  std::vector<Source> sources_;
  std::vector<Complex> moments_;
};

}  // namespace penumbra
