#pragma once

#include <span>
#include <vector>

#include "operators/panel_rule.hpp"
#include "operators/wall_equation.hpp"

namespace penumbra {

/// The unknowns on a mesh. Each panel has a block of them: for each of its wall's unknown boundary
/// values in turn, the polynomial's values at the Gauss nodes. The equation holds at the same
/// nodes.
class Discretisation {
 public:
  /// Integrals meet `tolerance`.
  Discretisation(const Scene& scene, const Space& mesh, double tolerance);

  const Scene& scene() const { return scene_; }
  const Space& mesh() const { return mesh_; }
  double tolerance() const { return tolerance_; }
  std::size_t panels() const { return rules_.size(); }
  const PanelRule& rule(std::size_t panel) const { return rules_[panel]; }
  const WallEquation& wall(std::size_t panel) const { return walls_[wall_of_[panel]]; }
  /// Whether it lies in the core of a metal's corner, where its wall's rows test nothing.
  bool in_core(std::size_t panel) const { return wall_of_[panel] >= scene_.bodies().size(); }

  std::size_t unknowns() const { return first_.back(); }
  std::size_t first_unknown(std::size_t panel) const { return first_[panel]; }
  std::vector<std::size_t> block_sizes() const;

  /// Calls visit(panel, which of its wall's unknowns, node, index of the unknown).
  template <class Visit>
  void for_each_unknown(Visit visit) const {
    std::size_t index = 0;
    for (std::size_t panel = 0; panel < panels(); ++panel) {
      for (std::size_t which = 0; which < wall(panel).unknowns.size(); ++which) {
        for (std::size_t node = 0; node < rule(panel).size(); ++node)
          visit(panel, which, node, index++);
      }
    }
  }

  /// For `WallEquation::test`: the inverse distance from a thin tip, and otherwise 0.
  double rate(std::size_t panel, std::size_t node) const {
    return thinness_[panel] == 0 ? 0 : thinness_[panel] / length(rule(panel).site(node).at.offset);
  }
  Place place(std::size_t panel, std::size_t node) const;
  /// The boundary value at a node for each unit of its unknown.
  double value_scale(std::size_t panel, std::size_t which, std::size_t node) const {
    return rule(panel).measure(wall(panel).unknowns[which], node) / rule(panel).weight(node);
  }

  std::vector<Complex> right_hand_side(const Illumination& illumination) const;
  Expansion expansion(std::span<const Complex> x) const;
  /// The unknowns that interpolate an expansion from another mesh.
  std::vector<Complex> sample(const Expansion& expansion) const;

  /// The right-hand side with the same moments on each panel as one on a finer mesh. Interpolation
  /// would spread the huge rounding of the rows beside a corner.
  std::vector<Complex> gather(const Discretisation& finer, std::span<const Complex> y) const;

 private:
  Scene scene_;
  Space mesh_;
  double tolerance_;
  /// One for each body, and then those of cores.
  std::vector<WallEquation> walls_;
  std::vector<std::size_t> wall_of_;
  std::vector<PanelRule> rules_;
  std::vector<double> thinness_;
  std::vector<std::size_t> first_{0};
};

std::size_t count_unknowns(const Scene& scene, const Space& mesh);

}  // namespace penumbra
