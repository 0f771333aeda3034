#pragma once

#include "multipole/meter.hpp"
#include "multipole/tree.hpp"

namespace penumbra::multipole {

/// The source boxes that reach one target box, by each of four ways.
struct Interactions {
  /// From the source box's expansion to the target box's.
  std::vector<std::uint32_t> translated;
  /// From the source box's expansion to each target.
  std::vector<std::uint32_t> to_points;
  /// From each source to the target box's expansion.
  std::vector<std::uint32_t> from_points;
  /// From each source to each target.
  std::vector<std::uint32_t> direct;
};

/// Direct pairs are either evaluated once, or stored by the caller for about this many products.
struct DirectPairs {
  int products = 0;

  bool stored() const { return products > 0; }
};

/// Gives every pair of a source and a target one way, unless loss damps it out. Grows and marks the
/// trees, and prepares the translations. The result is indexed by target box.
std::vector<Interactions> find_interactions(const Accuracy& accuracy, DirectPairs direct_pairs,
                                            std::span<Level> levels, Tree& sources, Tree& targets,
                                            const Meter& meter);

}  // namespace penumbra::multipole
