#pragma once

#include <optional>
#include <vector>

#include "geometry/point_box.hpp"
#include "scene/simple_scene.hpp"

namespace penumbra {

/// The shadow that straight rays would cast.
class Shadow {
 public:
  /// Where a point lies beside the ray that grazes a shadow boundary.
  struct Edge {
    /// Of unit length, across the ray and toward the light.
    Vec2 outward;
    /// Along `outward`.
    double offset = 0;
    /// How far the edge has spread, as a distance along the ray: that from the shadow boundary,
    /// plus the length of the boundary layer there.
    double distance = 0;
    /// Whether the ray leads into a hollow, where other waves cross it.
    bool inner = false;
  };

  virtual ~Shadow() = default;

  virtual bool is_convex() const = 0;
  virtual double width() const = 0;
  virtual bool contains(Vec2 x) const = 0;
  /// The nearest edge of the shadow, if one passes within `reach`.
  virtual std::optional<Edge> edge_near(Vec2 x, double reach) const = 0;
  /// A lower bound on |d − α| over the directions d from the obstacle to x.
  virtual double least_deflection(Vec2 x) const = 0;
  /// Whether a disc meets the shadow's strip and is wider than it.
  virtual bool is_straddled_by(const Disc& disc) const = 0;
};

/// That of one smooth obstacle, which may have hollows, in a plane wave.
class RayShadow final : public Shadow {
 public:
  explicit RayShadow(const SimpleScene& scene);

  bool is_convex() const override { return convex_; }
  double width() const override { return high_.y - low_.y; }
  bool contains(Vec2 x) const override;
  std::optional<Edge> edge_near(Vec2 x, double reach) const override;
  double least_deflection(Vec2 x) const override;
  bool is_straddled_by(const Disc& disc) const override;

 private:
  struct Grazing {
    Vec2 point;
    /// +1 where the light is on the left of the ray, otherwise −1.
    double side;
    double layer;
  };

  /// The members below are in these coordinates: along α, and to its left.
  Vec2 turned(Vec2 x) const { return {dot(direction_, x), cross(direction_, x)}; }
  bool is_blocked(Vec2 p) const;

  Vec2 direction_;
  bool convex_ = true;
  /// A polygon on the curve that has every shadow boundary for a corner.
  std::vector<Vec2> outline_;
  std::vector<Grazing> grazing_;
  Vec2 low_;
  Vec2 high_;
};

}  // namespace penumbra
