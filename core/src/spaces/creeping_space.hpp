#pragma once

#include <array>
#include <vector>

#include "scene/hollows.hpp"
#include "spaces/patch.hpp"

namespace penumbra {

/// How patches grow away from a shadow boundary, in the Fock variable τ = ∫ (k/2)^⅓ κ^⅔ ds.
struct Grading {
  /// The width of the patches on either side of it.
  double first = 1.5;
  /// The most by which one break's distance from it may exceed the previous one's.
  double ratio = 2.1;
  /// How far a creeping wave, which decays like e^{−2.02τ}, is followed.
  double depth = 13;
};

/// A patch whose degree is still to be chosen.
struct GradedPatch {
  Patch patch;
  /// 0 beside a shadow boundary, 1 for the next patch, and so on.
  int rank = 0;
  /// The creeping wave's τ where it enters the patch; 0 on a lit patch.
  double depth = 0;
};

/// Lit patches, then the forward and the backward family, each in the order of t.
bool precedes(const Patch& a, const Patch& b);

/// Lays out the creeping-wave space: patches with the incident phase on the lit arc, and from each
/// shadow boundary a family of patches whose phase is the arc length travelled. The two families
/// may overlap each other and the lit arc, or leave a gap in which the space is zero.
class CreepingLayout {
 public:
  /// Throws `unsupported` unless the scene, which must outlive this, has two shadow boundaries.
  CreepingLayout(const SimpleScene& scene, const Grading& grading);

  /// In the order of `precedes`.
  const std::vector<GradedPatch>& patches() const { return patches_; }
  const LitArc& lit() const { return lit_; }
  /// Whether a family has met a hollow, where a second wave that the space lacks can arise.
  bool crosses_hollow() const { return crosses_hollow_; }

  /// The parameter at which the family with this phase ends.
  double front(Phase phase) const { return families_[phase == Phase::forward ? 1 : 0].t; }
  /// Follows that family further, by `depth`. It gives no patch once it has gone right round.
  std::vector<GradedPatch> extend(Phase phase, double depth);

 private:
  struct Family {
    double origin;
    double direction;
    double t;
    double depth = 0;
    int rank = 0;
  };

  void grade_lit_side(double boundary, double middle, const Grading& grading);
  void advance(Family& family, double depth);
  void append(const GradedPatch& graded, std::vector<GradedPatch>& to) const;

  const SimpleScene& scene_;
  Hollows hollows_;
  LitArc lit_;
  std::array<Family, 2> families_;
  std::vector<GradedPatch> patches_;
  bool crosses_hollow_ = false;
};

}  // namespace penumbra
