#include "spaces/metal_corner.hpp"

#include "math/roots.hpp"

namespace penumbra {
namespace {

/// Of the perimeter. The next term of the field is about this much smaller than r^λ, which bounds
/// the digits. Each factor of 4 less costs one more panel on each side of a corner.
constexpr double core_share = 2.5e-10;

/// log(sin βλ / sin πλ), in the upper half plane, where it does not overflow.
Complex log_sine_ratio(Complex lambda, double beta) {
  const Complex i_lambda = Complex(0, 1) * lambda;
  return (pi - beta) * i_lambda + std::log(1.0 - std::exp(2 * beta * i_lambda)) -
         std::log(1.0 - std::exp(two_pi * i_lambda));
}

}  // namespace

std::optional<Complex> negative_density_ratio(const Scene& scene, const Body& body) {
  if (!body.inside) return std::nullopt;
  const Complex ratio = scene.media()[*body.inside].density / scene.media()[body.outside].density;
  return ratio.real() < 0 ? std::optional(ratio) : std::nullopt;
}

// The exponents solve sin βλ / sin πλ = ±(ρ + 1)/(ρ − 1). As a function of z = λ², the left side
// rises from 0 to infinity along z < 1. So the root for the right side's modulus is bracketed, and
// is then followed while that side turns to its true argument.
Complex metal_exponent(Complex density_ratio, double turn) {
  const double beta = std::abs(turn);
  const Complex signed_side = (density_ratio + 1.0) / (density_ratio - 1.0);
  const Complex side = signed_side.real() < 0 ? -signed_side : signed_side;
  const double log_size = std::log(std::max(std::abs(side), 1e-300));
  const double argument = side.imag() == 0 ? 0 : std::abs(std::arg(side));
  const auto root = [](Complex z) { return std::sqrt(Complex(z.real(), std::abs(z.imag()))); };
  const auto value = [&](Complex z) { return log_sine_ratio(root(z), beta); };
  const double lowest = -square((1 - log_size) / (pi - beta)) - 1;
  Complex z =
      find_root([&](double x) { return value(x + 1e-20).real() - log_size; }, lowest, 1 - 1e-14);
  constexpr int turns = 8;
  constexpr int newton_steps = 5;
  for (int step = 0; argument > 0 && step < (turns + 1) * newton_steps; ++step) {
    const Complex wanted(log_size, argument * std::min(step / newton_steps + 1, turns) / turns);
    const double h = 1e-6 * std::abs(1.0 - z);
    z -= (value(z) - wanted) * (2 * h) / (value(z + h) - value(z - h));
    z = {z.real(), std::abs(z.imag())};
  }
  if (root(z).real() > 1) return 1;
  return side.imag() < 0 ? std::conj(root(z)) : root(z);
}

double core_radius(const Scene& scene, const Body& body) {
  return negative_density_ratio(scene, body) ? core_share * body.outline.perimeter() : 0;
}

double core_reach(const Scene& scene, const Body& body, std::size_t edge, bool at_end) {
  const double radius = core_radius(scene, body);
  double s = 1.0 / 16;
  while (length(body.outline.edges()[edge].offset(at_end ? -s : s)) > radius && s > 1e-13) s /= 2;
  return s;
}

}  // namespace penumbra
