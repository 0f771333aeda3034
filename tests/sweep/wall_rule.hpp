#pragma once

#include "penumbra/solvers/solution.hpp"
#include "scene/scene.hpp"

namespace penumbra::sweep {

/// The judges' own quadrature on the walls of a scene, in the normalised frame. It shares only the
/// geometry with the solver, and reads solutions through the public functions.
class WallRule {
 public:
  struct Node {
    std::size_t body;
    double t;
    Vec2 position;
    Vec2 normal;
    /// Arc length.
    double weight;
    /// Along the outline.
    double corner_distance;
  };
  /// u and ∂u/∂ν on the outer side, at each node.
  struct Values {
    std::vector<Complex> field;
    std::vector<Complex> current;
  };

  /// Cut at the ends of these solutions' patches, and graded toward corners, sources and `foci`.
  WallRule(const Scene& scene, std::span<const Solution* const> solutions, std::vector<Vec2> foci);

  const Scene& scene() const { return scene_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  Values read(const Solution& solution) const;

 private:
  void add_body(std::size_t body, std::span<const Solution* const> solutions);
  void add_interval(std::size_t body, double from, double to);
  Node node(std::size_t body, double t, double dt) const;

  Scene scene_;
  std::vector<Vec2> foci_;
  std::vector<Node> nodes_;
};

}  // namespace penumbra::sweep
