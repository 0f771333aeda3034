#include "operators/descent.hpp"

#include <algorithm>

#include "math/gauss.hpp"
#include "math/memo.hpp"
#include "spaces/edge_patch.hpp"

// Along the cell, σ is the distance past the target's foot and r that from the target. The phase is
// kτ with τ = r + cosine·σ, and dτ/dσ = D/r with D = σ + cosine·r. So D² = τ² − τ₀², where τ₀ is
// the least τ on the whole line. From each end the path is τ + ip/k, for p from 0 to ∞.
namespace penumbra {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// Of k(τ − τ₀), for a path to keep clear of the stationary point and of the target.
constexpr double least_clearance = 26;

ComplexPack reciprocal(ComplexPack z) {
  return 1 / (z.re * z.re + z.im * z.im) * ComplexPack{z.re, -z.im};
}

/// Away from the negative axis.
ComplexPack principal_root(ComplexPack z) {
  const Pack re = simd::sqrt((simd::sqrt(z.re * z.re + z.im * z.im) + z.re) / 2);
  return {re, z.im / (2 * re)};
}

ComplexPack plus_real(ComplexPack z, Pack x) { return {z.re + x, z.im}; }

constexpr std::size_t most_hankel_terms = 26;

/// Of Hankel's expansion in i/z, for the orders 0 and 1.
constexpr auto hankel_terms = [] {
  std::array<std::array<double, 2>, most_hankel_terms> terms{{{1, 1}}};
  for (std::size_t j = 1; j < terms.size(); ++j) {
    const auto n = static_cast<double>(j);
    const double odd = (2 * n - 1) * (2 * n - 1);
    terms[j] = {terms[j - 1][0] * -odd / (8 * n), terms[j - 1][1] * (4 - odd) / (8 * n)};
  }
  return terms;
}();

/// H(z)e^{−iz}, given 1/z.
simd::HankelPack hankel_amplitude_at(ComplexPack inverse, std::size_t terms) {
  const ComplexPack w = simd::times_i(inverse);
  simd::HankelPack sum{};
  for (std::size_t j = terms; j-- > 0;) {
    sum = {plus_real(sum.h0 * w, simd::splat(hankel_terms[j][0])),
           plus_real(sum.h1 * w, simd::splat(hankel_terms[j][1]))};
  }
  const ComplexPack root = principal_root(simd::splat(1 / pi) * inverse);
  const ComplexPack scale{root.re + root.im, root.im - root.re};
  return {scale * sum.h0, ComplexPack{scale.im, -scale.re} * sum.h1};
}

}  // namespace

Descent::Descent(const Cell& cell, double tolerance)
    : tolerance_(tolerance), origin_phase_(cell.origin_phase) {
  const CellNodes middle = cell.at(Pack{});
  half_length_ = middle.speed()[0];
  tangent_ = (1 / half_length_) * Vec2{middle.x_slope[0], middle.y_slope[0]};
  cosine_ = middle.phase_slope[0] / half_length_;
  sine_ = square(cosine_) < 1 - 1e-15 ? std::sqrt(1 - square(cosine_)) : 0;
  measure_ = middle.measure[0] / half_length_;
  double coefficient = 1;
  double root = 0;
  for (int j = 1; j <= 2 * most_points; ++j) {
    coefficient *= (cell.degree + j) * (cell.degree + 1 - j) / (2.0 * j * j);
    if (j <= cell.degree) root = std::pow(coefficient, 1.0 / j);
    growth_[j / 2] = root;
  }
}

// The m-point rule errs by m!² times the integrand's 2m-th Taylor coefficient in p. The two rates
// are empirical: larger ones cost points, and smaller ones digits.
int Descent::points_needed(Pack size, Pack clearance, Pack turn) const {
  const Pack by_kernel = 1.7 / clearance;
  const Pack by_basis = 1.5 / turn;
  for (int m = 1; m <= most_points; ++m) {
    size *= m * m;
    const Pack rate = by_kernel + growth_[m] * by_basis;
    if (simd::largest(size * whole_power(rate * rate, m)) <= tolerance_) return m;
  }
  return 0;
}

bool Descent::add_between(const WallKernel& kernel, Vec2 offset, Interval part,
                          Moments& moments) const {
  const double k = kernel.k;
  const Vec2 normal = kernel.orientation * Vec2{tangent_.y, -tangent_.x};
  const double across = dot(offset, normal);
  const Pack u{part.from, part.to};
  const Pack along = dot(offset, tangent_) + half_length_ * u;
  const Pack r = simd::sqrt(along * along + (square(across) + 1e-200));
  const Pack tau = r + cosine_ * along;
  const Pack d = along + cosine_ * r;
  const Pack clearance = k * (tau - sine_ * std::abs(across));
  if (!(d[0] * d[1] > 0 && simd::smallest(clearance) > 0.9 * least_clearance)) return false;
  const Pack slope = simd::abs(d) / r;
  // Up to four kernels add at each of two ends.
  const Pack size = 8 * kernel.size(r) / (k * slope);
  const int points = points_needed(size, clearance, k * half_length_ * slope);
  if (points == 0) return false;
  const double nearest = 1 / (k * simd::smallest(r));
  std::size_t terms = 1;
  for (double power = simd::largest(size) * nearest;
       terms < most_hankel_terms && power * std::abs(hankel_terms[terms][1]) > 0.1 * tolerance_;
       power *= nearest) {
    ++terms;
  }

  const double target_along = dot(kernel.normal, tangent_);
  const double target_across = dot(kernel.normal, normal);
  const Pack side = simd::splat(d[0] > 0 ? 1 : -1);
  const ComplexPack ends =
      Pack{measure_ / k, -measure_ / k} *
      simd::times_i(simd::cis(k * (r + cosine_ * half_length_ * u) + origin_phase_));
  const QuadratureRule& rule = quickly_memoised<gauss_laguerre, most_points>(points);
  std::array<ComplexPack, most_points> nodes;
  std::array<ComplexPack, most_points> weights;
  for (int j = 0; j < points; ++j) {
    const Pack p = simd::splat(rule.nodes[j] / k);
    const ComplexPack own_d = sine_ == 0 ? ComplexPack{d, cosine_ * p}
                                         : side * principal_root({d * d - p * p, 2 * tau * p});
    const ComplexPack step =
        ComplexPack{-p * p, 2 * r * p} * reciprocal(own_d + ComplexPack{d, cosine_ * p});
    const ComplexPack own_r{r - cosine_ * step.re, p - cosine_ * step.im};
    const ComplexPack inverse = reciprocal(own_r);
    const ComplexPack at_source = simd::splat(across) * inverse;
    const ComplexPack at_target = simd::splat(target_along) * (plus_real(step, along) * inverse) +
                                  simd::splat(target_across) * at_source;
    const ComplexPack twist =
        plus_real(simd::splat(-2.0) * (at_target * at_source), simd::splat(target_across)) *
        inverse;
    const ComplexPack value = kernel.layer.continued(
        at_target, at_source, twist, hankel_amplitude_at(simd::splat(1 / k) * inverse, terms));
    nodes[j] = plus_real(simd::splat(1 / half_length_) * step, u);
    weights[j] = simd::splat(rule.weights[j]) * ends * (own_r * reciprocal(own_d)) * value;
  }
  moments.add_complex(std::span(nodes).first(points), weights);
  return true;
}

Interval Descent::add(const WallKernel& kernel, Vec2 offset, Interval whole,
                      Moments& moments) const {
  if (add_between(kernel, offset, whole, moments)) return {};
  // Between the two places that have the least clearance, the integral stays on the wall.
  const double across = cross(offset, tangent_);
  const double least = sine_ * std::abs(across);
  const double tau = least + least_clearance / kernel.k;
  const double sum = cosine_ * tau + std::copysign(std::sqrt(tau * tau - least * least), cosine_);
  const auto variable = [&](double along) {
    return (along - dot(offset, tangent_)) / half_length_;
  };
  const double behind = variable(-sum / (square(sine_) + 1e-200));
  const double ahead = variable((tau * tau - across * across) / sum);
  const double first = std::min(behind, ahead);
  const double last = std::max(behind, ahead);
  if (first > whole.from && first < whole.to &&
      add_between(kernel, offset, {whole.from, first}, moments)) {
    whole.from = first;
  }
  if (last > whole.from && last < whole.to &&
      add_between(kernel, offset, {last, whole.to}, moments)) {
    whole.to = last;
  }
  return whole;
}

}  // namespace penumbra
