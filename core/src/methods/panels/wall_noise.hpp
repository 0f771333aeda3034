#pragma once

#include "methods/panels/discretisation.hpp"

namespace penumbra {

/// A right-hand side that drives every mode, which no source does: on each panel of one mesh, sines
/// of scattered phase, as many as the panel resolves. It is the same function on any other mesh.
///
/// Away from resonances each term gives boundary values of a norm near 1. So the norm of the whole
/// answer is near the root of their number, unless one mode stands out by its own magnification.
class WallNoise {
 public:
  explicit WallNoise(const Scene& scene, Space mesh);

  double terms() const { return terms_; }
  std::vector<Complex> on(const Discretisation& space) const;

 private:
  Space mesh_;
  double terms_ = 0;
};

}  // namespace penumbra
