#pragma once

#include <vector>

#include "spaces/corner_grading.hpp"
#include "spaces/edge_phase.hpp"

/// The arcs into which the wall of one convex obstacle is cut. Every patch of its space is a run of
/// them, so patches of different phases never nearly share an end.
namespace penumbra {

/// The most by which the distance from a singularity grows along one arc.
inline constexpr double grading_ratio = 3.6;
/// A function whose singularity has less than this `ellipse_reach` needs more than one patch.
inline constexpr double least_reach = 1.7;

/// An interval of an edge's parameter within [0, 1]. Its ends are exact from either end of the
/// edge.
struct Span {
  int edge = 0;
  double from = 0;
  double to = 1;

  double middle() const { return (from + to) / 2; }
  bool holds(const Span& part) const {
    return edge == part.edge && from <= part.from && part.to <= to;
  }
};

/// The nearest number that is exact from both ends of an edge.
inline double exact_parameter(double s) { return (s + 1) - 1; }

/// What the geometry of the scene's one obstacle says about spans of its wall.
class ConvexWall {
 public:
  /// The scene must outlive it.
  explicit ConvexWall(const Scene& scene);

  const Scene& scene() const { return scene_; }
  const Body& body() const { return scene_.bodies().front(); }
  const Edge& edge(const Span& span) const { return body().outline.edges()[span.edge]; }

  double length(const Span& span) const;
  /// Whether a span is so short that a polynomial follows its waves without a phase.
  bool is_plain(const Span& span) const;
  /// How the field behaves at the start of an edge, or its end. Null where the wall is analytic.
  const CornerGrading* vertex(int edge, bool at_end) const;
  /// Of degree 0. Without a phase, it is graded toward a vertex that it touches.
  Patch patch(const Span& span, Phase phase) const;

  /// The cosine between the normal and the way to a source; positive where that lights the wall.
  double facing(int source, const Place& place) const;
  /// The `ellipse_reach` within which the geometry is analytic: 0 unless it is a regular `Panel`.
  double geometric_reach(const Span& span) const;
  /// The same for the amplitude of a source's own wave, which is singular at the source and changes
  /// its nature across the shadow boundary.
  double source_reach(int source, const Span& span) const;

  /// Roughly how far the obstacle reaches behind a point of a closed wall.
  double thickness(Vec2 x, Vec2 inward) const;

  /// In order. They shrink toward vertices, shadow boundaries, sharp bends and near sources.
  std::vector<Span> arcs() const;

 private:
  /// A parameter toward which arcs shrink, and the length of those that touch it.
  struct Focus {
    double s;
    double scale;
  };

  std::vector<Focus> foci(int index) const;
  void add_graded(int index, const Focus& first, const Focus& last, std::vector<Span>& arcs) const;
  void add_resolved(const Span& span, std::vector<Span>& arcs) const;

  const Scene& scene_;
  /// Two for each edge.
  std::vector<std::optional<CornerGrading>> vertices_;
  std::vector<std::vector<Focus>> source_foci_;
  /// Points of the wall with their outward normals, whose tangents enclose the obstacle.
  std::vector<std::pair<Vec2, Vec2>> tangents_;
};

}  // namespace penumbra
