#pragma once

#include "methods/creeping/creeping_estimate.hpp"

namespace penumbra {

inline constexpr int highest_adaptive_degree = 22;

/// The equation on a creeping-wave space that can grow, with a quadrature accurate enough for the
/// errors to reach `aim`. The scene must outlive it.
class CreepingSystem {
 public:
  /// Starts with no patches: `add` those of the layout.
  CreepingSystem(const SimpleScene& scene, const Grading& grading, double aim)
      : scene_(scene), aim_(aim), layout_(scene, grading), system_(scene) {}

  const CreepingLayout& layout() const { return layout_; }
  int unknowns() const { return static_cast<int>(system_.unknowns()); }

  void add(const GradedPatch& graded, int degree);
  Solution solve(const Problem& problem, const Progress& progress);
  /// Enlarges the space wherever the last solve's error exceeded its share of the aim.
  void refine();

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
