#pragma once

#include <memory>

#include "multipole/interactions.hpp"
#include "multipole/outgoing.hpp"

namespace penumbra::multipole {

/// Everything about a sum that does not depend on the strengths. Neither set of points is empty.
class Plan {
 public:
  Plan(const Accuracy& accuracy, DirectPairs direct_pairs, std::span<const Vec2> sources,
       std::span<const Vec2> targets, const Meter& meter);
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;

  const Tree& sources() const { return sources_; }
  const Tree& targets() const { return targets_; }
  const Interactions& interactions(std::uint32_t target) const { return interactions_[target]; }

  /// Adds the sum over all pairs, less the direct ones if they are stored. Both arguments are in
  /// their tree's order. Direct pairs within `least_distance` count as 0.
  void add_sum(const Sources& sources, const Targets& targets, double least_distance,
               const Meter& meter);

 private:
  /// A target box, and its parent's regular expansion in the form that its own level moves.
  struct Visit {
    std::uint32_t box = 0;
    std::shared_ptr<const WorkArray<simd::ComplexPack>> inherited;
  };

  Plan(const Accuracy& accuracy, DirectPairs direct_pairs, std::span<const Vec2> sources,
       std::span<const Vec2> targets, const std::array<Bounds, 2>& bounds, const Meter& meter);

  WorkArray<Term> regular_expansion(const Visit& visit, const Sources& sources) const;
  void descend(const Visit& visit, const Sources& sources, const Targets& targets,
               std::vector<Visit>* postponed) const;
  void add_at_points(std::uint32_t index, Range run, const Sources& sources, const Targets& targets,
                     double least_distance) const;

  DirectPairs direct_pairs_;
  Grid grid_;
  Tree sources_;
  Tree targets_;
  std::vector<Interactions> interactions_;
  OutgoingExpansions outgoing_;
};

}  // namespace penumbra::multipole
