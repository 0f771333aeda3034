#include "operators/kress_kernel.hpp"

#include <algorithm>

#include "geometry/star_centre.hpp"
#include "math/fourier.hpp"
#include "math/hankel_simd.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

using simd::ComplexPack;
using simd::load;
using simd::Pack;
using simd::splat;
using simd::store;

/// Y_n holds (1/π) J_n log(4 sin²(s/2)) at an offset s in t. Kress's rule integrates that logarithm
/// exactly against the interpolant, which amounts to replacing Y_n by Y_n + w·J_n with these w.
std::vector<double> logarithm_correction(std::size_t nodes) {
  // log(4 sin²(s/2)) = −Σ e^{ins}/|n|.
  const std::size_t half = nodes / 2;
  std::vector<Complex> coefficients(nodes + 1);
  for (std::size_t n = 1; n <= half; ++n) {
    coefficients[half - n] = coefficients[half + n] =
        (n == half ? -0.5 : -1) / static_cast<double>(n);
  }
  const std::vector<Complex> truncated = fourier_samples(coefficients, nodes);
  std::vector<double> w(nodes, truncated[0].real() / pi);
  for (std::size_t m = 1; m <= half; ++m) {
    const double chord = 2 * std::sin(pi * static_cast<double>(m) / static_cast<double>(nodes));
    w[m] = w[nodes - m] = (truncated[m].real() - 2 * std::log(chord)) / pi;
  }
  return w;
}

/// The principal value of ½cot(s/2) takes twice the trapezoidal weight at odd offsets and none at
/// even ones.
std::vector<double> cauchy_correction(std::size_t nodes) {
  std::vector<double> w(nodes);
  for (std::size_t m = 1; m < nodes / 2; ++m) {
    const double tangent = std::tan(pi * static_cast<double>(m) / static_cast<double>(nodes));
    w[m] = (m % 2 == 1 ? 0.5 : -0.5) / tangent;
    w[nodes - m] = -w[m];
  }
  return w;
}

/// i(b·H₀ − slope·H₁).
void store_entry(double* to, const simd::HankelPack& h, ComplexPack b, Pack slope) {
  const ComplexPack single = b * h.h0;
  store(to, slope * h.h1.im - single.im);
  store(to + simd::lanes, single.re - slope * h.h1.re);
}

}  // namespace

KressKernel::KressKernel(const SimpleScene& scene, Equation equation, std::size_t nodes)
    : k_(scene.k()), logarithm_correction_(logarithm_correction(nodes)) {
  const bool star = equation == Equation::star;
  const std::optional<Vec2> centre = star ? star_centre(scene.curve()) : Vec2{};
  if (!centre) {
    throw Error(ErrorCode::unsupported, "equation",
                "equation \"star\" needs a star-shaped obstacle, and this one is not: no point "
                "inside it has a clear view of the whole boundary; use equation \"cfie\".");
  }
  if (star) cauchy_correction_ = cauchy_correction(nodes);
  const double h = two_pi / static_cast<double>(nodes);
  for (std::size_t j = 0; j < nodes; ++j) {
    const CurvePoint point = scene.curve().at(h * static_cast<double>(j));
    const double speed = point.speed();
    const Vec2 x = point.position - *centre;
    const Vec2 a = speed * (star ? x : point.normal());
    const Complex b = speed * (star ? Complex(0.5, -k_ * length(x)) : Complex(0, -coupling(scene)));
    x_.push_back(k_ * point.position.x);
    y_.push_back(k_ * point.position.y);
    a_x_.push_back(h / 4 * k_ * a.x);
    a_y_.push_back(h / 4 * k_ * a.y);
    b_re_.push_back(h / 4 * b.real());
    b_im_.push_back(h / 4 * b.imag());

    // Near s = 0, 2π a·∇ₓΦ = along/s + regular + o(1).
    const double along = dot(a, point.velocity) / square(speed);
    const double regular =
        dot(0.5 * a - along * point.velocity, point.acceleration) / square(speed);
    const double y0 = 2 / pi * (std::log(k_ * speed / 2) + euler_gamma) + logarithm_correction_[0];
    cauchy_strength_.push_back(h * along / two_pi);
    diagonal_.push_back(dot(a, point.normal()) / (2 * speed) +
                        h * (regular / two_pi + b * Complex(-y0, 1) / 4.0));
    right_hand_side_.push_back((Complex(0, k_ * dot(a, scene.direction())) + b) *
                               scene.wave().at(point.position));
  }
}

void KressKernel::fill(const Strip& strip, double* entries) const {
  const std::size_t i = strip.i;
  fill_hankel(strip, entries);
  const ComplexPack b{splat(b_re_[i]), splat(b_im_[i])};
  const Vec2 x{x_[i], y_[i]};
  const Vec2 a{a_x_[i], a_y_[i]};
  for (std::size_t n = 0; n < strip.count; n += simd::lanes) {
    const std::size_t j = strip.first + n;
    double* const at = entries + 4 * n;
    const simd::HankelPack h{{load(at), load(at + 2)}, {load(at + 4), load(at + 6)}};
    const Pack dx = x.x - load(&x_[j]);
    const Pack dy = x.y - load(&y_[j]);
    store_entry(at, h, b, dx * a.x + dy * a.y);
    store_entry(at + 4, h, {load(&b_re_[j]), load(&b_im_[j])},
                -(dx * load(&a_x_[j]) + dy * load(&a_y_[j])));
  }
  if (!cauchy_correction_.empty()) add_cauchy_correction(strip, entries);
  if (strip.first == i) entries[0] = entries[2] = entries[4] = entries[6] = 0;
}

/// H₀(kr) and H₁(kr)/kr, with the logarithm's correction.
void KressKernel::fill_hankel(const Strip& strip, double* entries) const {
  const Vec2 x{x_[strip.i], y_[strip.i]};
  for (std::size_t n = 0; n < strip.count; n += simd::lanes) {
    const std::size_t j = strip.first + n;
    const Pack dx = x.x - load(&x_[j]);
    const Pack dy = x.y - load(&y_[j]);
    Pack kr = simd::sqrt(dx * dx + dy * dy);
    if (j == strip.i) kr[0] = kr[1];
    const simd::HankelPack h = simd::hankel(kr);
    const Pack w = load(&logarithm_correction_[j - strip.i]);
    const Pack inverse = 1 / kr;
    double* const at = entries + 4 * n;
    store(at, h.h0.re);
    store(at + 2, h.h0.im + w * h.h0.re);
    store(at + 4, inverse * h.h1.re);
    store(at + 6, inverse * (h.h1.im + w * h.h1.re));
  }
}

void KressKernel::add_cauchy_correction(const Strip& strip, double* entries) const {
  for (std::size_t n = 0; n < strip.count; n += simd::lanes) {
    const std::size_t j = strip.first + n;
    const Pack w = load(&cauchy_correction_[j - strip.i]);
    double* const at = entries + 4 * n;
    store(at, load(at) + w * cauchy_strength_[strip.i]);
    store(at + 4, load(at + 4) - w * load(&cauchy_strength_[j]));
  }
}

}  // namespace penumbra
