#pragma once

#include "methods/creeping/adaptive.hpp"
#include "methods/creeping/creeping_estimate.hpp"

namespace penumbra {

inline constexpr int highest_adaptive_degree = 22;

/// The equation on a creeping-wave space that can grow, with a quadrature accurate enough for the
/// errors to reach `aim`. The scene must outlive it.
class CreepingSystem final : public AdaptiveSystem {
 public:
  /// Starts with no patches: `add` those of the layout.
  CreepingSystem(const SimpleScene& scene, const Grading& grading, double aim)
      : scene_(scene), aim_(aim), layout_(scene, grading), system_(scene) {}

  const CreepingLayout& layout() const { return layout_; }
  int unknowns() const override { return static_cast<int>(system_.unknowns()); }
  double rounding() const override { return rounding_errors(scene_).shadow; }

  void add(const GradedPatch& graded, int degree);
  Solution solve(const Progress& progress) override;
  bool refine() override;

 private:
  double quadrature_error() const;
  void add(const Patch& patch, double tolerance);
  void enrich(std::size_t index, double excess);

  const SimpleScene& scene_;
  double aim_;
  CreepingLayout layout_;
  Collocation system_;
  CreepingEstimate estimate_;
};

}  // namespace penumbra
