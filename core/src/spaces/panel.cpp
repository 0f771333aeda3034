#include "spaces/panel.hpp"

#include <algorithm>
#include <array>

#include "math/chebyshev.hpp"

namespace penumbra {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// What a regular panel may be. A stricter test cuts the wall into more panels.
constexpr struct {
  int samples = 20;
  std::size_t max_terms = samples - 3;
  /// A quarter of a circle passes.
  double max_bend = 0.8;
} panel_fit;

Complex to_complex(Vec2 v) { return {v.x, v.y}; }

/// From powers of 2w − 1 to powers of w.
void shift_to_unit_interval(std::vector<double>& powers) {
  for (std::size_t done = 0; done < powers.size(); ++done) {
    for (std::size_t n = powers.size() - 1; n > done; --n) powers[n - 1] -= powers[n];
  }
  for (std::size_t n = 0; n < powers.size(); ++n)
    powers[n] = std::ldexp(powers[n], static_cast<int>(n));
}

/// a/b, without the library's care for infinities.
Complex quotient(Complex a, Complex b) {
  const double inverse = 1 / std::norm(b);
  return {(a.real() * b.real() + a.imag() * b.imag()) * inverse,
          (a.imag() * b.real() - a.real() * b.imag()) * inverse};
}

Complex principal_root(Complex z, int degree) {
  if (degree == 1) return z;
  return std::polar(std::pow(std::norm(z), 0.5 / degree), std::arg(z) / degree);
}

}  // namespace

int leaving_order(const Edge& edge, bool at_end) {
  constexpr double step = 1e-13;
  const double ratio = length(edge.offset(at_end ? -step : step)) / edge.length();
  return ratio > 1e-11 * step ? 1 : ratio > 1e-11 * step * step ? 2 : 3;
}

Panel::Panel(const Scene& scene, const Patch& patch) : patch_(patch) {
  const Outline& outline = scene.bodies()[patch.obstacle].outline;
  const Edge& edge = outline.edges()[patch.edge];
  orientation_ = outline.orientation();
  const bool back = counts_back(patch);
  anchor_ = back ? edge.end() : edge.start();
  if ((back ? patch.end : patch.begin) == 0) order_ = leaving_order(edge, back);
  fit(edge);

  const Nodes ends = at(Pack{-1, 1} * (back && is_tip() ? -1 : 1));
  first_ = {ends.x[0], ends.y[0]};
  last_ = {ends.x[1], ends.y[1]};
  centre_ = anchor_ + 0.5 * Vec2{simd::sum(ends.x), simd::sum(ends.y)};
}

// The velocity is fitted, not the position, which is then accurate relative to the panel's size.
void Panel::fit(const Edge& edge) {
  const bool back = counts_back(patch_);
  const double middle = (patch_.begin + patch_.end) / 2;
  const double half = (patch_.end - patch_.begin) / 2 * (is_tip() && back ? -1 : 1);
  const double ds_dw = is_tip() ? 2 * half : half;
  const int count = edge.is_straight() ? 1 : panel_fit.samples;
  const std::vector<double>& nodes = chebyshev_nodes(count);
  const Vec2 typical = ds_dw * edge.at(middle).velocity;
  std::array<std::vector<double>, 2> slopes;
  double fastest = 0;
  for (const double node : nodes) {
    const Vec2 velocity = ds_dw * edge.at(middle + half * node).velocity;
    slopes[0].push_back(velocity.x);
    slopes[1].push_back(velocity.y);
    const double speed = penumbra::length(velocity);
    const Vec2 even = (1 / whole_power(1 + node, order_ - 1)) * velocity;
    bend_ = std::max(bend_, penumbra::length(even - typical) / penumbra::length(typical));
    fastest = std::max(fastest, speed);
    length_ += speed * (count == 1 ? 2 : pi / count * std::sqrt(1 - node * node));
  }
  if (is_tip()) length_ /= 2;
  max_speed_ = is_tip() ? fastest * patch_.power / 2 : fastest;

  const double rounding =
      1e-15 * (2 + edge.complexity() / 4.0) * std::max(fastest, std::abs(ds_dw) * edge.length());
  std::size_t needed = 1;
  for (std::vector<double>& slope : slopes) {
    slope = chebyshev_coefficients(slope);
    needed = std::max(needed, significant_terms(slope, rounding));
  }
  regular_ = needed <= panel_fit.max_terms && bend_ <= panel_fit.max_bend &&
             (count == 1 || std::abs(half) * edge.complexity() <= 2);
  for (std::vector<double>& slope : slopes) {
    slope.resize(std::min(needed + 1, slope.size()));
    slope = to_monomials(slope);
    if (is_tip()) shift_to_unit_interval(slope);
  }
  for (std::size_t n = slopes[0].size(); n > 0; --n) {
    const bool vanishes = static_cast<int>(n) < order_;
    terms_.push_back(
        vanishes ? 0 : Complex(slopes[0][n - 1], slopes[1][n - 1]) / static_cast<double>(n));
  }
  terms_.push_back(is_tip() ? 0 : to_complex(edge.offset(middle)));
}

Panel::Nodes Panel::at(Pack u) const {
  Pack w = u;
  Pack dw_du = simd::splat(1);
  Pack envelope = dw_du;
  double side = orientation_;
  if (is_tip()) {
    const Pack v = corner_variable(patch_, u);
    const Pack lower = whole_power(v, patch_.power - 1);
    w = lower * v;
    dw_du = patch_.power / 2.0 * lower;
    envelope = whole_power(v, patch_.lead);
    if (counts_back(patch_)) side = -side;
  }
  ComplexPack value{};
  ComplexPack slope{};
  for (const Complex& term : terms_) {
    slope = w * slope + value;
    value = {value.re * w + term.real(), value.im * w + term.imag()};
  }
  const Pack speed = simd::sqrt(slope.re * slope.re + slope.im * slope.im);
  const Pack scale = side / speed;
  return {value.re, value.im, scale * slope.im, -scale * slope.re, speed * dw_du, envelope};
}

Site Panel::site(double u) const {
  const Nodes node = at(simd::splat(u));
  return {{anchor_, {node.x[0], node.y[0]}}, {node.normal_x[0], node.normal_y[0]}};
}

ComplexPack Panel::chord(double u, Pack h) const {
  double from = u;
  Pack step = h;
  if (is_tip()) {
    // b^m − a^m = (b − a) Σ a^j b^(m−1−j).
    const double a = corner_variable(patch_, u);
    const Pack difference = counts_back(patch_) ? -h / 2 : h / 2;
    Pack sum{};
    from = 1;
    for (int j = 0; j < patch_.power; ++j, from *= a) sum = sum * (a + difference) + from;
    step = difference * sum;
  }
  const Pack to = from + step;
  Complex value;
  ComplexPack mean{};
  for (const Complex& term : terms_) {
    mean = {mean.re * to + value.real(), mean.im * to + value.imag()};
    value = value * from + term;
  }
  return step * mean;
}

Complex Panel::preimage(const Anchored& x) const {
  const Complex target = to_complex(x - Anchored{anchor_, {}});
  const Complex along = quotient(target - first_, last_ - first_);
  const Complex guess = is_tip() ? principal_root(along, order_) : 2.0 * along - 1.0;
  Complex w = guess;
  // Far from the panel the polynomial means nothing, and the chord tells enough.
  for (int iteration = 0; terms_.size() > 2 && std::norm(guess) < 9 && iteration < 12;
       ++iteration) {
    ComplexPack both{};  // The value and the slope.
    for (const Complex& term : terms_) {
      both = both * ComplexPack{simd::splat(w.real()), simd::splat(w.imag())} +
             ComplexPack{Pack{term.real(), both.re[0]}, Pack{term.imag(), both.im[0]}};
    }
    const Complex step =
        quotient(Complex(both.re[0], both.im[0]) - target, {both.re[1], both.im[1]});
    w -= step;
    if (!(std::norm(w - guess) < 1 + std::norm(guess))) {
      w = 0.7 * guess;
      break;
    }
    if (std::norm(step) < 1e-15 * std::min(1.0, std::norm(w))) break;
  }
  if (!is_tip()) return w;
  const Complex v = principal_root(w, patch_.power);
  return counts_back(patch_) ? 1.0 - 2.0 * v : 2.0 * v - 1.0;
}

double Panel::extent(double reach) const {
  const double lengths =
      is_tip() ? whole_power((1 + reach) / 2, patch_.power * order_) - 0.5 : reach / 2;
  return (1 + bend_) * lengths * length_;
}

}  // namespace penumbra
