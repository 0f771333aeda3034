#pragma once

#include "methods/creeping/adaptive.hpp"
#include "methods/creeping/convex_estimate.hpp"

namespace penumbra {

/// The equation of one convex wall on a space that can grow, with a quadrature accurate enough for
/// the errors to reach `aim`. The wall must outlive it.
class ConvexSystem final : public AdaptiveSystem {
 public:
  ConvexSystem(const ConvexWall& wall, const ConvexSpace& space, double aim);

  int unknowns() const override { return system_.unknowns(); }
  double rounding() const override { return estimate_.rounding; }

  Solution solve(const Progress& progress) override;
  bool refine() override;

 private:
  using Member = ConvexCollocation::Member;

  /// False if every one was accurate enough already.
  bool set_quadratures();
  void enrich(std::size_t index, double excess, double decay);
  void wake(Member& member, double excess);
  double cut_for(const Member& member) const;

  const ConvexWall& wall_;
  double aim_;
  ConvexCollocation system_;
  ConvexEstimate estimate_;
  /// The estimate before the last refinement.
  double previous_ = INFINITY;
  /// Set once a pause of the iteration may have passed for its end, and once nearly dependent
  /// patches may have stalled it.
  bool patient_ = false;
  bool whole_ = false;
  double condition_ = 0;
  /// The quadrature's share of the aim.
  double care_ = 0.05;
};

}  // namespace penumbra
