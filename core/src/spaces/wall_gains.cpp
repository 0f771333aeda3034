#include "spaces/wall_gains.hpp"

#include <algorithm>

#include "geometry/outline_facts.hpp"

namespace penumbra {

// On a flat wall the equation multiplies a wave whose normal wavenumber is βk by (1 + β)/2β if the
// wall is soft, and otherwise by (1 + β)(β + 1/Z)/2β. A screen has 1/2β if soft, and β/2 if hard.
// The other factors are empirical. Gains divide the rows, so one that is too large understates the
// error.
Gains wall_gains(const ConvexWall& wall, const Place& place, double length) {
  const double k = wall.scene().k();
  const Outline& outline = wall.body().outline;
  const bool soft = wall.body().wall.current_unknown;
  // An error differs from its patch's own wave by about this part of k.
  const double offset = 24 / (k * length);
  const double beta =
      std::sqrt(2 * offset + square(offset) + std::cbrt(square(curvature_at(outline, place) / k)));
  if (!outline.closed()) {
    // Below a wavelength, residuals count in the norm of the energy.
    const double gain = soft ? 1 / (2 * beta) : std::min(beta, std::sqrt(beta)) / 2;
    return {gain, 0.5, soft ? std::min(gain, 0.5) : gain};
  }
  double gain = std::hypot(1, beta) / (2 * beta);
  if (!soft) {
    // Waves that cling to the wall have an imaginary β, which may cancel a part of 1/Z.
    const Complex y = wall.body().wall.admittance / Complex(0, -k);
    const double clinging = std::max(beta, -y.imag());
    const double faster = std::abs(beta + y) / beta;
    const double slower = std::abs(Complex(0, clinging) + y) / clinging;
    gain = std::min(faster, slower) * std::sqrt(std::hypot(1, beta)) / 2;
  }
  // Across a thin part, the difference between the two sides meets a screen's operator.
  const Vec2 x = outline.at(place).position;
  const Vec2 inward = -1 * outline.outward(place);
  const double thin =
      std::min(1.0, beta * ((soft || beta > 1 ? 2 : 0.5) + k * wall.thickness(x, inward)));
  const double normal = soft ? 1 : std::abs(1.0 + wall.body().wall.admittance / Complex(0, -k));
  return {gain * thin, normal,
          std::min(gain * thin, 0.75 * normal * std::max(1.0, std::sqrt(beta)))};
}

}  // namespace penumbra
