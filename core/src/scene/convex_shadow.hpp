#pragma once

#include "scene/ray_shadow.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// The shadow that one convex obstacle or straight screen casts in one source's rays.
class ConvexShadow final : public Shadow {
 public:
  explicit ConvexShadow(const Scene& scene);

  /// Of the source's ray through x.
  Vec2 direction(Vec2 x) const;

  bool is_convex() const override { return true; }
  double width() const override { return width_; }
  bool contains(Vec2 x) const override;
  std::optional<Edge> edge_near(Vec2 x, double reach) const override;
  double least_deflection(Vec2 x) const override;
  /// Also where the disc meets the edge of a beam that a side reflects.
  bool is_straddled_by(const Disc& disc) const override;

 private:
  struct HalfLine {
    Vec2 origin;
    Vec2 direction;
  };

  Emitter source_;
  /// The rays that graze the obstacle on their left, and on their right.
  std::array<HalfLine, 2> grazing_;
  /// The lengths of the boundary layers there.
  std::array<double, 2> layers_{};
  std::vector<HalfLine> beam_edges_;
  std::vector<Vec2> outline_;
  double width_ = 0;
};

}  // namespace penumbra
