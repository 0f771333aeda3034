#pragma once

#include <vector>

#include "math/simd.hpp"
#include "scene/scene.hpp"
#include "spaces/edge_patch.hpp"

namespace penumbra {

/// A position as a corner plus an offset, so that two points beside one corner keep their distance.
struct Anchored {
  Vec2 anchor;
  Vec2 offset;

  Vec2 position() const { return anchor + offset; }
};

inline Vec2 operator-(const Anchored& a, const Anchored& b) {
  return (a.anchor - b.anchor) + (a.offset - b.offset);
}

/// A point with the direction of its normal derivative.
struct Site {
  Anchored at;
  Vec2 normal;
};

inline Site image_of(const Site& site, const Image& image) {
  return {{image.of_point(site.at.anchor), image.of_direction(site.at.offset)},
          image.of_direction(site.normal)};
}

/// The geometry of an `edge` patch as one short polynomial x + iy. Its variable w is u, or on a
/// corner patch v^power.
class Panel {
 public:
  /// Two points.
  struct Nodes {
    /// From the anchor.
    simd::Pack x, y;
    simd::Pack normal_x, normal_y;
    /// ds/du.
    simd::Pack speed;
    /// What turns the basis into the current times ds/du.
    simd::Pack envelope;

    simd::Pack measure(Trace trace) const { return trace == Trace::field ? speed : envelope; }
  };

  Panel(const Scene& scene, const Patch& patch);

  const Patch& patch() const { return patch_; }
  /// Whether the panel slows to a stop at a corner.
  bool is_tip() const { return patch_.power * order_ > 1; }
  /// Whether the polynomial follows the edge to rounding, and so nearly straight and evenly that a
  /// point comes close to it in one place only.
  bool is_regular() const { return regular_; }
  /// How far the velocity strays from its value in the middle, relative to that value.
  double bend() const { return bend_; }
  double length() const { return length_; }
  double max_speed() const { return max_speed_; }
  Vec2 anchor() const { return anchor_; }
  /// No point lies further from here than half the length.
  Vec2 centre() const { return centre_; }

  Nodes at(simd::Pack u) const;
  Site site(double u) const;
  /// γ(u + h) − γ(u), free of cancellation.
  simd::ComplexPack chord(double u, simd::Pack h) const;

  /// The complex u at which the panel, continued, meets x.
  Complex preimage(const Anchored& x) const;
  /// How far from the centre a point can be whose preimage has this `ellipse_reach`.
  double extent(double reach) const;

 private:
  void fit(const Edge& edge);

  Patch patch_;
  double orientation_;
  Vec2 anchor_;
  /// The edge leaves the corner like this power of its parameter, as a Bézier curve may.
  int order_ = 1;
  /// From the highest power of w down.
  std::vector<Complex> terms_;
  Complex first_, last_;
  Vec2 centre_;
  double length_ = 0;
  double max_speed_ = 0;
  double bend_ = 0;
  bool regular_ = true;
};

/// The half major axis of the ellipse through z with foci a and b, over half their distance.
inline double ellipse_reach(Complex z, double a = -1, double b = 1) {
  return (std::sqrt(std::norm(z - a)) + std::sqrt(std::norm(z - b))) / (b - a);
}

/// The power of its parameter with which an edge leaves its start, or its end.
int leaving_order(const Edge& edge, bool at_end);

}  // namespace penumbra
