#include "operators/panel_rule.hpp"

#include <algorithm>

#include "spaces/panel_mesh.hpp"

namespace penumbra {

PanelRule::PanelRule(const Scene& scene, const Patch& patch, double tolerance)
    : panel_(scene, patch) {
  const QuadratureRule& gauss = gauss_legendre(static_cast<int>(size()));
  for (std::size_t j = 0; j < size(); j += 2) {
    const std::size_t next = std::min(j + 1, size() - 1);
    Panel::Nodes nodes = panel_.at(simd::Pack{gauss.nodes[j], gauss.nodes[next]});
    const simd::Pack weights{gauss.weights[j], gauss.weights[next]};
    nodes.speed *= weights;
    nodes.envelope *= weights;
    nodes_.push_back(nodes);
  }

  // A singularity on the Bernstein ellipse ρ costs the n-point rule ρ^(−2n), times what the wave
  // grows by on the way there, and times about n for the kernel's derivatives.
  const Body& body = scene.bodies()[patch.obstacle];
  const double resolved = carried_wavenumber(scene, body);
  const double decay = -std::log(tolerance) + 3;
  const double degree = 2.0 * static_cast<double>(size()) - (patch.power - 1);
  close_reach_ =
      std::cosh(std::min((decay + resolved * panel_.length() / 2) / std::max(degree, 1.0), 3.0));
  for (const Complex k : wall_wavenumbers(scene, body)) {
    const bool too_short = std::abs(k) > resolved && std::abs(k) * panel_.length() > 0.5;
    if (too_short) skin_ = panel_.length() / 2 + decay / k.imag();
  }
  // The slack covers the rounding of positions beside a tiny panel.
  close_radius_ = std::max(skin_, panel_.extent(close_reach_)) + 1e-14;
}

Site PanelRule::site(std::size_t j) const {
  const Panel::Nodes& pair = nodes_[j / 2];
  return {{panel_.anchor(), {pair.x[j % 2], pair.y[j % 2]}},
          {pair.normal_x[j % 2], pair.normal_y[j % 2]}};
}

bool PanelRule::is_close(const Anchored& x) const {
  const double distance = length(x.position() - panel_.centre());
  return distance < close_radius_ &&
         (distance < skin_ || ellipse_reach(panel_.preimage(x)) < close_reach_);
}

Bounds PanelRule::box(double margin) const {
  const double radius = panel_.length() / 2 + margin;
  return {panel_.centre() - Vec2{radius, radius}, panel_.centre() + Vec2{radius, radius}};
}

void PanelRule::weigh(const Site& target, const HankelRay& wave,
                      std::span<const Integrand> integrands, std::span<Complex> out) const {
  const Vec2 x = target.at - Anchored{panel_.anchor(), {}};
  const std::size_t n = size();
  for (std::size_t j = 0; j < n; j += 2) {
    const Panel::Nodes& y = nodes_[j / 2];
    const PairGeometry pair(y.x - x.x, y.y - x.y, target.normal, y.normal_x, y.normal_y);
    const simd::HankelPack h = wave(pair.r);
    for (std::size_t i = 0; i < integrands.size(); ++i) {
      const simd::ComplexPack value =
          y.measure(integrands[i].trace) * integrands[i].kernel(pair, h);
      out[i * n + j] = simd::lane(value, 0);
      if (j + 1 < n) out[i * n + j + 1] = simd::lane(value, 1);
    }
  }
}

simd::ComplexPack PanelRule::weigh(const Site& target, const HankelRay& wave,
                                   const Integrand& integrand, std::size_t first,
                                   std::size_t second) const {
  const Vec2 x = target.at - Anchored{panel_.anchor(), {}};
  const auto both = [&](simd::Pack Panel::Nodes::*part) {
    return simd::Pack{(nodes_[first / 2].*part)[first % 2], (nodes_[second / 2].*part)[second % 2]};
  };
  using Nodes = Panel::Nodes;
  const PairGeometry pair(both(&Nodes::x) - x.x, both(&Nodes::y) - x.y, target.normal,
                          both(&Nodes::normal_x), both(&Nodes::normal_y));
  return simd::Pack{measure(integrand.trace, first), measure(integrand.trace, second)} *
         integrand.kernel(pair, wave(pair.r));
}

}  // namespace penumbra
