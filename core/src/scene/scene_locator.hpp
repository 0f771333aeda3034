#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/point_box.hpp"
#include "geometry/stretch_tree.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// Says where points lie in a scene. Edges along the ground are no walls. A query costs about
/// log N in the edges, and the points of a picture much less.
class SceneLocator {
 public:
  enum class Bodies { reached, all };

  struct Foot {
    std::size_t body = 0;
    Place place;
    /// Positive on the side of the outward normal.
    double distance = 0;
    /// Of unit length. From a corner it points along the line to the point, or bisects the normals.
    Vec2 outward;
  };

  /// Inside an opaque body, or under the ground.
  static constexpr int nowhere = -1;

  struct Whereabouts {
    int medium = 0;
    /// Set only within `close` of a wall.
    std::optional<Foot> wall{};
    /// The innermost body that holds the point.
    std::optional<std::size_t> body{};
  };

  explicit SceneLocator(const Scene& scene, Bodies bodies = Bodies::reached);

  Foot nearest(Vec2 x) const;
  /// The innermost body that holds the point of which this is the foot.
  std::optional<std::size_t> holder(const Foot& foot) const;
  std::vector<Whereabouts> locate(std::span<const Vec2> points, double close) const;
  /// Whether a wall meets the ray from x in a unit direction, within `reach`.
  bool is_blocked(Vec2 x, Vec2 direction, double reach = INFINITY) const;

 private:
  struct EdgeIndex {
    std::size_t body;
    std::size_t edge;
  };

  static std::vector<EdgeIndex> walls_of(const Scene& scene, Bodies bodies);
  std::vector<const Edge*> edges() const;
  Whereabouts whereabouts(const Foot& foot, double close) const;
  void locate(const PointBox& box, double close, std::vector<Whereabouts>& found) const;

  /// A copy, which keeps the edges alive.
  Scene scene_;
  std::vector<EdgeIndex> walls_;
  StretchTree tree_;
};

}  // namespace penumbra
