#pragma once

#include <vector>

#include "geometry/box_tree.hpp"
#include "operators/panel_quadrature.hpp"

namespace penumbra {

/// A panel as point sources at its own Gauss nodes, one for each of its functions.
class PanelRule {
 public:
  /// The rule meets `tolerance` outside its close zone.
  PanelRule(const Scene& scene, const Patch& patch, double tolerance);

  const Panel& panel() const { return panel_; }
  const Patch& patch() const { return panel_.patch(); }
  std::size_t size() const { return patch().size(); }

  Site site(std::size_t j) const;
  /// The arc length that a node stands for.
  double weight(std::size_t j) const { return nodes_[j / 2].speed[j % 2]; }
  /// The strength of a node's source for each unit of the polynomial there.
  double measure(Trace trace, std::size_t j) const { return nodes_[j / 2].measure(trace)[j % 2]; }

  bool is_close(const Anchored& x) const;
  /// Round the panel and this much more.
  Bounds box(double margin) const;
  /// Round everything that is close.
  Bounds close_box() const { return box(close_radius_ - panel_.length() / 2); }

  /// Each integrand's kernel times the measure, at each node.
  void weigh(const Site& target, const HankelRay& wave, std::span<const Integrand> integrands,
             std::span<Complex> out) const;

  /// The same for one integrand at two of the nodes.
  simd::ComplexPack weigh(const Site& target, const HankelRay& wave, const Integrand& integrand,
                          std::size_t first, std::size_t second) const;

 private:
  Panel panel_;
  /// Their measures include Gauss's weights.
  std::vector<Panel::Nodes> nodes_;
  /// The `ellipse_reach` within which the rule fails.
  double close_reach_ = 0;
  /// How far from the centre a wave is felt that is too short for the nodes, but strongly damped.
  double skin_ = 0;
  double close_radius_ = 0;
};

}  // namespace penumbra
