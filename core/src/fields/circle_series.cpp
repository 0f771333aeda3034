#include "fields/circle_series.hpp"

#include <algorithm>

#include "fields/circle_modes.hpp"
#include "fields/power.hpp"
#include "math/fourier.hpp"

namespace penumbra {
namespace {

/// Σ factor(mode)·(plus·e^{inθ} + minus·e^{−inθ}), in blocks so that memory stays small at every k.
template <class Factor>
std::vector<Complex> sum_modes(const CircleScene& scene, double orders, Factor factor,
                               const std::vector<double>& angles, const Progress& progress) {
  constexpr int block_size = 32768;
  const std::size_t count = angles.size();
  std::vector<double> both = angles;
  for (const double angle : angles) both.push_back(-angle);
  std::vector<Complex> sums(2 * count);
  std::vector<Complex> plus;
  std::vector<Complex> minus;
  CircleModes modes(scene, orders);
  const bool even = scene.waves.size() == 1 && scene.waves[0].dipole.y == 0;
  for (int first = 0; first < modes.count(); first += block_size) {
    report(progress, summing_series, first / orders);
    plus.resize(std::min(block_size, modes.count() - first));
    minus.resize(even ? 0 : plus.size());
    for (std::size_t i = 0; i < plus.size(); ++i) {
      const CircleMode& mode = modes.next();
      const Complex value = factor(mode);
      plus[i] = times(value, mode.plus);
      if (!even) minus[i] = times(value, mode.minus);
    }
    if (even) {
      add_fourier_sum(plus, first, both, sums);
    } else {
      add_fourier_sum(plus, first, angles, std::span(sums).first(count));
      add_fourier_sum(minus, first, std::span(both).last(count), std::span(sums).last(count));
    }
  }
  for (std::size_t i = 0; i < count; ++i) sums[i] += sums[count + i];
  sums.resize(count);
  return sums;
}

}  // namespace

std::vector<Complex> circle_boundary_values(const CircleScene& scene, Trace trace,
                                            std::span<const double> t, const Progress& progress) {
  std::vector<double> angles(t.begin(), t.end());
  for (double& angle : angles) {
    angle = scene.orientation * std::remainder(angle, two_pi) + scene.start;
  }
  const auto factor = [trace](const CircleMode& mode) { return mode.boundary_value(trace); };
  return sum_modes(scene, scene.orders(), factor, angles, progress);
}

std::vector<Complex> circle_far_field(const CircleScene& scene, std::span<const Vec2> directions,
                                      const Progress& progress) {
  std::vector<double> angles;
  angles.reserve(directions.size());
  for (const Vec2 direction : directions) angles.push_back(scene.angle_of(direction));
  // Far away, H_n(kr) = √(2/πk) e^{−iπ/4} (−i)ⁿ e^{ikr}/√r.
  const auto factor = [](const CircleMode& mode) {
    return mode.scale * std::conj(i_power(mode.n)) * mode.outgoing();
  };
  std::vector<Complex> field = sum_modes(scene, scene.radiating_orders(), factor, angles, progress);
  for (std::size_t i = 0; i < field.size(); ++i) {
    field[i] *=
        Complex(1, -1) / std::sqrt(pi * scene.k) * cis(-scene.k * dot(directions[i], scene.centre));
  }
  return field;
}

CirclePowers circle_powers(const CircleScene& scene) {
  CirclePowers powers;
  // The recurrences lose a little at each order, and the inner wavenumber is itself rounded.
  const double rounding = 2e-15 * (1 + scene.k);
  CircleModes modes(scene, scene.orders());
  for (int n = 0; n < modes.count(); ++n) {
    const CircleMode& mode = modes.next();
    const double size = std::sqrt(std::norm(mode.scale * mode.outgoing()));
    const double noise =
        rounding * mode.scale *
        std::sqrt(std::norm(mode.response) *
                  (std::norm(mode.j * mode.current) + std::norm(mode.j_slope * mode.field)));
    powers.scattered += mode.mean_square() * square(size);
    powers.cancellation += mode.mean_square() * squared(size, noise).error;
    powers.absorbed -= mode.mean_square() * std::norm(mode.response) *
                       (std::conj(mode.field) * mode.current).imag();
  }
  return {4 / scene.k * powers.scattered, 8 / (pi * scene.k) * powers.absorbed,
          4 / scene.k * powers.cancellation};
}

}  // namespace penumbra
