#include <algorithm>

#include "math/fourier.hpp"
#include "methods/nystrom/nystrom.hpp"
#include "penumbra/limits.hpp"

// Kress's rule needs N/2 above the highest mode of the kernel times the current, which is that of
// e^{2ik·d·γ(t)} for the worst direction d. Moving the Fourier integral to Im t = y bounds mode m
// by exp(2k·M(y) − my), with M(y) = max |Im γ(t + iy)|. So N/2 = (2k·M(y) + L)/y leaves e^{−L}, and
// the best y is taken. At high k that is 2k·max|γ′| plus a margin that grows like k^(1/3).
namespace penumbra {
namespace {

/// Calls visit(y, M(y)) over the heights that can be the best one.
template <class Visit>
void for_each_height(const Curve& curve, Visit visit) {
  const auto harmonics = static_cast<std::size_t>(curve.highest_harmonic());
  std::vector<Complex> z(fast_transform_size(2 * harmonics + 2));
  for (std::size_t j = 0; j < z.size(); ++j) {
    const Vec2 x =
        curve.at(two_pi * static_cast<double>(j) / static_cast<double>(z.size())).position;
    z[j] = {x.x, x.y};
  }
  const std::vector<Complex> coefficients = fourier_coefficients(z);
  const std::size_t middle = coefficients.size() / 2;
  std::vector<Complex> imaginary_part(2 * harmonics + 1);
  for (int step = 0; step < 20; ++step) {
    const double y = 2 * std::pow(0.7, step);
    // Beyond this the rounding in the highest harmonics would count.
    if (y * static_cast<double>(harmonics) > 30) continue;
    for (std::size_t n = 1; n <= harmonics; ++n) {
      const double growth = std::sinh(static_cast<double>(n) * y);
      imaginary_part[harmonics + n] = growth * coefficients[middle + n];
      imaginary_part[harmonics - n] = -growth * coefficients[middle - n];
    }
    double largest = 0;
    for (const Complex& value : fourier_samples(imaginary_part, 4 * z.size() + 48)) {
      largest = std::max(largest, std::norm(value));
    }
    visit(y, std::max(std::sqrt(largest), y * curve.max_speed()));
  }
}

/// L. The estimate needs a solution that has begun to converge, so a loose tolerance saves little.
double decay_needed(double tolerance) { return -std::log(std::clamp(tolerance, 1e-14, 1e-3)); }

}  // namespace

int nystrom_unknowns(const SimpleScene& scene, double tolerance) {
  double modes = 1e9;
  for_each_height(scene.curve(), [&](double y, double growth) {
    modes = std::min(modes, (2 * scene.k() * growth + decay_needed(tolerance)) / y);
  });
  return 2 * static_cast<int>(std::ceil(modes - 1e-9));
}

double nystrom_largest_k(const SimpleScene& scene, double tolerance) {
  constexpr double modes = limits::max_nystrom_unknowns / 2.0;
  double k = 0;
  for_each_height(scene.curve(), [&](double y, double growth) {
    k = std::max(k, (modes * y - decay_needed(tolerance)) / (2 * growth));
  });
  return k;
}

}  // namespace penumbra
