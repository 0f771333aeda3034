#include "geometry/plane.hpp"

namespace penumbra {

std::string point_text(Vec2 p, double size) {
  const auto text = [&](double x) {
    // Far from the origin, the leading digits say nothing about the place.
    const double extra = size > 0 ? std::log10(std::abs(x) / size) : 0;
    return to_text(std::abs(x) < 1e-9 * size ? 0 : x,
                   6 + (extra > 1 ? static_cast<int>(std::min(extra, 10.0)) : 0));
  };
  return std::string("(").append(text(p.x)).append(", ").append(text(p.y)).append(")");
}

}  // namespace penumbra
