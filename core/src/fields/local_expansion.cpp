#include "fields/local_expansion.hpp"

#include <utility>

#include "math/fourier.hpp"
#include "math/hankel.hpp"
#include "math/hankel_single.hpp"

// J_n(x) = (x/2)ⁿ f_n(x)/n!, so with w = ρe^{iθ}/radius the series is Σ f_n(kρ)(c_n wⁿ + c_−n w̄ⁿ).
// That needs no angle, and Horner's rule runs downward in n together with Miller's recurrence.
namespace penumbra {
namespace {

using single::ComplexPack;
using single::Pack;
using single::splat;

/// f_n(x) up to a common factor, from n = `top` (even) down to 0, for z = x²/4.
template <class Real, class Scalar>
class Miller {
 public:
  Miller(Real z, std::size_t top) : z_(z), n_(top), f_(Real{} + 1), above_(f_), even_sum_(f_) {}

  Real value() const { return f_; }
  void descend() {
    const auto n = static_cast<Scalar>(n_--);
    const Real ratio = z_ * (1 / (n * (n + 1)));
    above_ = std::exchange(f_, f_ - ratio * above_);
    if (n_ % 2 == 0) even_sum_ = f_ + ratio * even_sum_;
  }
  /// The common factor, once n = 0: J₀ + 2J₂ + 2J₄ + … = 1.
  Real factor() const { return 2 * even_sum_ - f_; }

 private:
  Real z_;
  std::size_t n_;
  Real f_;
  Real above_;
  Real even_sum_;
};

/// The Fourier coefficients of the field on a circle, and what each term contributes there.
struct Ring {
  std::vector<Complex> coefficients;
  std::vector<double> response;
};

Ring sample_ring(double k, const Disc& disc, double fraction,
                 const std::function<Complex(Vec2)>& field) {
  const double radius = fraction * disc.radius;
  std::vector<Complex> values(LocalExpansion::samples(k * disc.radius) / 2);
  for (std::size_t j = 0; j < values.size(); ++j) {
    const Complex turn = cis(two_pi * static_cast<double>(j) / static_cast<double>(values.size()));
    values[j] = field(disc.centre + radius * Vec2{turn.real(), turn.imag()});
  }
  const std::size_t top = LocalExpansion::order(k * disc.radius) + 10;
  Ring ring{fourier_coefficients(values), std::vector<double>(top)};
  Miller<double, double> miller(square(k * radius) / 4, top);
  for (std::size_t n = top; n-- > 0;) {
    miller.descend();
    ring.response[n] = miller.value();
  }
  double scale = 1 / miller.factor();
  for (double& response : ring.response) response *= std::exchange(scale, scale * fraction);
  return ring;
}

ComplexPack spread(std::complex<float> c) { return {splat(c.real()), splat(c.imag())}; }

}  // namespace

std::size_t LocalExpansion::order(double radians) {
  // J_n falls below 1e-5 this far past its turning point. A small disc needs the 12 orders that
  // take (1/2)ⁿ/n as low, for a source at twice its radius.
  return 2 * static_cast<std::size_t>(std::max(6.0, (radians + 4 * std::cbrt(radians) + 5) / 2));
}

std::size_t LocalExpansion::samples(double radians) {
  return 2 * fast_transform_size(2 * order(radians) + 1);
}

double LocalExpansion::source_free_radius(double k, double radius) {
  return std::min(2 * radius, static_cast<double>(order(k * radius) + 4) / k);
}

LocalExpansion::LocalExpansion(double k, const Disc& disc,
                               const std::function<Complex(Vec2)>& field)
    : k_(k), disc_(disc), terms_(order(k * disc.radius) + 1) {
  // Where J_n vanishes on one circle it peaks on the other, a quarter of a wavelength further in.
  const Ring outer = sample_ring(k, disc, 1, field);
  const Ring inner = sample_ring(k, disc, std::max(0.5, 1 - pi / (2 * k * disc.radius)), field);
  const std::size_t middle = outer.coefficients.size() / 2;
  for (std::size_t n = 0; n < terms_.size(); ++n) {
    const double a = outer.response[n];
    const double b = inner.response[n];
    const auto fit = [&](std::size_t mode) {
      return std::complex<float>((a * outer.coefficients[mode] + b * inner.coefficients[mode]) /
                                 (a * a + b * b));
    };
    terms_[n] = {fit(middle + n), n == 0 ? 0 : fit(middle - n)};
  }
}

void LocalExpansion::add_to(std::span<const Target> targets, std::span<Complex> values) const {
  const Pack z_at_rim = splat(square(k_ * disc_.radius) / 4);
  for (std::size_t first = 0; first < targets.size(); first += single::lanes) {
    const auto group = targets.subspan(first, std::min(single::lanes, targets.size() - first));
    ComplexPack w{};
    for (std::size_t lane = 0; lane < group.size(); ++lane) {
      const Vec2 offset = (1 / disc_.radius) * (group[lane].x - disc_.centre);
      w.re[lane] = static_cast<float>(offset.x);
      w.im[lane] = static_cast<float>(offset.y);
    }
    Miller<Pack, float> miller(z_at_rim * (w.re * w.re + w.im * w.im), terms_.size() - 1);
    ComplexPack anticlockwise = spread(terms_.back().anticlockwise);
    ComplexPack clockwise = spread(terms_.back().clockwise);
    for (std::size_t n = terms_.size() - 1; n-- > 0;) {
      miller.descend();
      anticlockwise = anticlockwise * w + miller.value() * spread(terms_[n].anticlockwise);
      clockwise =
          clockwise * ComplexPack{w.re, -w.im} + miller.value() * spread(terms_[n].clockwise);
    }
    const ComplexPack sum = (1 / miller.factor()) * (anticlockwise + clockwise);
    for (std::size_t lane = 0; lane < group.size(); ++lane) {
      values[group[lane].index] += Complex(sum.re[lane], sum.im[lane]);
    }
  }
}

}  // namespace penumbra
