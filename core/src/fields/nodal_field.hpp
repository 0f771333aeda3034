#pragma once

#include <optional>
#include <vector>

#include "fields/radiation.hpp"
#include "geometry/locator.hpp"

namespace penumbra {

/// The field that a nodal current radiates, to rounding. The trapezoidal rule serves beyond a few
/// node spacings from the boundary, and `Radiation` within them. Its arguments must outlive it.
class NodalField {
 public:
  NodalField(const SimpleScene& scene, const NodalCurrent& current, const Locator& locator);

  /// u = −∫ Φη ds outside the obstacle.
  Complex scattered(Vec2 x);

 private:
  const SimpleScene& scene_;
  const NodalCurrent& current_;
  const Locator& locator_;
  double least_distance_ = 0;
  /// kγ, and −(i/4)η·|γ′| times the weight.
  std::vector<double> x_, y_, strength_re_, strength_im_;
  std::optional<Radiation> close_;
};

}  // namespace penumbra
