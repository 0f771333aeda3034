#include "fields/nodal_field.hpp"

#include <algorithm>

#include "fields/nodal_current.hpp"
#include "math/fourier.hpp"
#include "math/hankel_simd.hpp"

namespace penumbra {

NodalField::NodalField(const SimpleScene& scene, const NodalCurrent& current,
                       const Locator& locator)
    : scene_(scene), current_(current), locator_(locator) {
  // With `spare` more nodes than the integrand has modes, the error is exp(−spare·y) if the kernel
  // is analytic up to Im t = y. While y is below half a radian of the highest harmonic, the curve
  // moves by less than 1.2·y·max|γ′| on the way there.
  const Curve& curve = scene.curve();
  const auto nodes = static_cast<double>(current.values.size());
  const double modes = nodes / 2 + 1.2 * scene.k() * curve.max_speed();
  const double spare = std::max(nodes, 64.0 * curve.highest_harmonic());
  least_distance_ = 1.2 * (32 / spare) * curve.max_speed();
  if (modes > 2 * nodes) {
    least_distance_ = INFINITY;  // The grid is too coarse to be a solution at this k.
    return;
  }

  const std::size_t count = fast_transform_size(static_cast<std::size_t>(modes + spare) + 1);
  const std::vector<Complex> density = fourier_samples(fourier_coefficients(current.values), count);
  const double h = two_pi / static_cast<double>(count);
  for (std::size_t j = 0; j < count; ++j) {
    const Vec2 source = scene.k() * curve.at(h * static_cast<double>(j)).position;
    x_.push_back(source.x);
    y_.push_back(source.y);
    strength_re_.push_back(h / 4 * density[j].imag());
    strength_im_.push_back(-h / 4 * density[j].real());
  }
}

Complex NodalField::scattered(Vec2 x) {
  const Vec2 kx = scene_.k() * x;
  constexpr double largest_phase = 9e8;  // For simd::cis.
  if (length(kx) > largest_phase || locator_.nearest(x).distance < least_distance_) {
    if (!close_) close_.emplace(scene_, to_expansion(scene_, current_), 1e-13);
    return close_->scattered(x);
  }
  simd::ComplexPack sum{};
  for (std::size_t j = 0; j < x_.size(); j += simd::lanes) {
    const simd::Pack dx = kx.x - simd::load(&x_[j]);
    const simd::Pack dy = kx.y - simd::load(&y_[j]);
    const simd::ComplexPack strength{simd::load(&strength_re_[j]), simd::load(&strength_im_[j])};
    const simd::ComplexPack term = strength * simd::hankel(simd::sqrt(dx * dx + dy * dy)).h0;
    sum = {sum.re + term.re, sum.im + term.im};
  }
  return {simd::sum(sum.re), simd::sum(sum.im)};
}

}  // namespace penumbra
