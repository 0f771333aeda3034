#include "operators/panel_quadrature.hpp"

#include <algorithm>

#include "math/memo.hpp"
#include "spaces/panel_mesh.hpp"

namespace penumbra {
namespace {

using simd::ComplexPack;
using simd::Pack;

/// Empirical. More caution costs nodes, and less costs digits in the close integrals.
constexpr struct {
  /// Beyond this many decay lengths a wave is below rounding.
  double decay_lengths = 34;
  /// Nearer than this to the singularity, in u, an interval takes every digit.
  double very_close = 1e-3;
  /// An interval is at most this many times as long as its distance from the singularity.
  int growth = 7;
  /// Half the window round a target, in u.
  double widest_window = 0.35;
  /// Beside a corner the map has other zeros, about as far away as the corner is.
  double tip_window = 0.8;
} close_rule;

}  // namespace

PanelQuadrature::PanelQuadrature(const Scene& scene, const Panel& panel, double tolerance)
    : panel_(panel),
      sizes_(tolerance, panel.patch().degree + panel.patch().power - 1),
      finest_sizes_(1e-15, panel.patch().degree + panel.patch().power - 1),
      window_(singular_window(std::min(
          max_panel_nodes, 2 * (panel.patch().degree / 3 + (tolerance < 1e-11 ? 11 : 9))))),
      wavenumbers_(wall_wavenumbers(scene, scene.bodies()[panel.patch().obstacle])) {}

void PanelQuadrature::beside(const Site& target, const HankelRay& wave,
                             std::span<const Integrand> integrands, std::span<Complex> out) {
  const Complex singularity = panel_.preimage(target.at);
  const double nearest = ellipse_reach(singularity) > 1.3
                             ? std::copysign(1.0, singularity.real())
                             : std::clamp(singularity.real(), -1.0, 1.0);
  start(target, nearest, wave, integrands);
  for (const double end : {-1.0, 1.0}) march(0, end - nearest, singularity - nearest);
  finish(out);
}

void PanelQuadrature::on(double u, const HankelRay& wave, std::span<const Integrand> integrands,
                         std::span<Complex> out) {
  start(panel_.site(u), u, wave, integrands);
  const double half_width =
      std::min({1 - std::abs(u),
                corner_variable(panel_.patch(), u) * (panel_.is_tip() ? close_rule.tip_window : 2),
                close_rule.widest_window,
                SingularWindow::max_radians / (felt_wavenumber(0) * panel_.max_speed())});
  add_window(half_width);
  for (const double end : {-1.0, 1.0}) {
    if (std::abs(end - u) > half_width) march(end * half_width, end - u, 0);
  }
  finish(out);
}

void PanelQuadrature::start(const Site& target, double origin, const HankelRay& wave,
                            std::span<const Integrand> integrands) {
  target_ = target.at - Anchored{panel_.anchor(), {}};
  normal_ = target.normal;
  origin_ = origin;
  to_origin_ = panel_.site(origin).at.offset - target_;
  wave_ = &wave;
  integrands_ = integrands;
  while (moments_.size() < integrands.size()) moments_.emplace_back(panel_.patch());
  weighted_.resize(moments_.size());
}

void PanelQuadrature::finish(std::span<Complex> out) {
  for (std::size_t i = 0; i < integrands_.size(); ++i) {
    moments_[i].take(out.subspan(i * panel_.patch().size()));
  }
}

double PanelQuadrature::felt_wavenumber(double distance) const {
  double largest = 0;
  for (const Complex k : wavenumbers_) {
    if (k.imag() * distance < close_rule.decay_lengths) largest = std::max(largest, std::norm(k));
  }
  return std::sqrt(largest);
}

// Intervals grow away from the singularity as fast as the rule's largest size allows.
void PanelQuadrature::march(double from, double to, Complex singularity) {
  const double sign = to > from ? 1 : -1;
  const double geometric = 1 + 0.5 / (panel_.bend() + 1e-9);
  for (double u = from; u != to;) {
    const double clearance = std::max(std::sqrt(std::norm(u - singularity)), 1e-14);
    const bool very_close = clearance < close_rule.very_close;
    const bool ahead = sign * (singularity.real() - u) > 0;
    const double gap = panel_.is_tip() || ahead ? 0 : clearance * panel_.length() / 10;
    const double rate = felt_wavenumber(gap) * panel_.max_speed();
    double step = std::min(std::abs(to - u), close_rule.growth * clearance);
    for (;; step /= 2) {
      const double next = step >= std::abs(to - u) ? to : u + sign * step;
      const double a = std::min(u, next);
      const double b = std::max(u, next);
      const double reach =
          std::min(ellipse_reach(singularity, a, b), 1 + (geometric - 1) * 2 / step);
      const int nodes = (very_close ? finest_sizes_ : sizes_).gauss_nodes(rate * step, reach);
      if (nodes > max_panel_nodes && step > 1e-13) continue;
      add_gauss(a, b, std::min(nodes, max_panel_nodes), very_close);
      u = next;
      break;
    }
  }
}

void PanelQuadrature::add_gauss(double a, double b, int n, bool very_close) {
  const QuadratureRule& rule = quickly_memoised<gauss_legendre, max_panel_nodes>(n);
  const auto packs = static_cast<std::size_t>(n / 2);
  for (std::size_t p = 0; p < packs; ++p) {
    const Pack step = (a + b) / 2 + (b - a) / 2 * simd::load(&rule.nodes[2 * p]);
    const Pack u = origin_ + step;
    const Pack weight = (b - a) / 2 * simd::load(&rule.weights[2 * p]);
    const Panel::Nodes y = panel_.at(u);
    // A chord rounds the distance alike at every node, as if the target had moved a little.
    const ComplexPack way =
        very_close ? panel_.chord(origin_, step) + simd::splat(Complex(to_origin_.x, to_origin_.y))
                   : ComplexPack{y.x - target_.x, y.y - target_.y};
    const PairGeometry pair(way.re, way.im, normal_, y.normal_x, y.normal_y);
    const simd::HankelPack h = (*wave_)(pair.r);
    for (std::size_t i = 0; i < integrands_.size(); ++i) {
      weighted_[i].u[p] = u;
      weighted_[i].weight[p] =
          weight * y.measure(integrands_[i].trace) * integrands_[i].kernel(pair, h);
    }
  }
  add_weighted(packs);
}

void PanelQuadrature::add_window(double half_width) {
  const double u = origin_;
  const Complex inverse_k = 1.0 / wave_->k();
  const std::size_t packs = window_.logarithm.size() / 2;
  for (std::size_t p = 0; p < packs; ++p) {
    const Pack step = half_width * simd::load(&window_.gauss.nodes[2 * p]);
    const Pack weight = half_width * simd::load(&window_.gauss.weights[2 * p]);
    const Panel::Nodes y = panel_.at(u + step);
    const ComplexPack chord = panel_.chord(u, step);
    const PairGeometry pair(chord.re, chord.im, normal_, y.normal_x, y.normal_y);
    const simd::HankelPack h = window_.hankel(*wave_, pair.r, 2 * p);
    const Pack finite_part = simd::load(&window_.finite_part[2 * p]);
    for (std::size_t i = 0; i < integrands_.size(); ++i) {
      const LayerKernel& kernel = integrands_[i].kernel;
      weighted_[i].u[p] = u + step;
      weighted_[i].weight[p] =
          weight * y.measure(integrands_[i].trace) *
          (kernel(pair, h) + finite_part * kernel.hypersingular(pair, inverse_k));
    }
  }
  add_weighted(packs);
}

void PanelQuadrature::add_weighted(std::size_t packs) {
  for (std::size_t i = 0; i < integrands_.size(); ++i) {
    weighted_[i].packs = packs;
    moments_[i].add(weighted_[i]);
  }
}

}  // namespace penumbra
