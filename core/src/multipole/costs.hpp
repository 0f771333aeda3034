#pragma once

#include "multipole/meter.hpp"
#include "multipole/tree.hpp"

namespace penumbra::multipole {

/// Empirical costs of the steps of a sum, in nanoseconds of one WebAssembly thread. They choose
/// among ways that are equally precise, and are infinite for a way that cannot be taken.
class Costs {
 public:
  explicit Costs(std::span<const Level> levels) : levels_(levels) {}

  bool can_split(const Box& box) const { return box.level + 1U < levels_.size(); }

  /// One pair of points, with its Hankel functions.
  double pair() const { return lossy() ? 60 : 22; }
  /// One point and the expansion of a box on this level, inside it if regular.
  double point(std::size_t level, Radial radial) const;
  /// Between a box on this level and its parent.
  double shift(std::size_t level) const;
  double translation(std::size_t level, bool near) const;

  /// What it takes to hold the box's expansion, beyond what its points cost in any small box.
  double holding(const Box& box) const;
  /// One point outside the box with its expansion, or with those of its descendants if cheaper.
  double outside_point(const Box& box) const;
  /// Translations between the descendants of two boxes, on the best level below theirs.
  double descent(const Box& a, const Box& b) const;
  /// About how many boxes of a level the contents of a box fill.
  double boxes_filled(const Box& box, std::size_t level) const;

 private:
  bool lossy() const { return levels_[0].basis().k().imag() > 0; }

  std::span<const Level> levels_;
};

/// Counts the clusters in the large boxes of a new tree, which tells a few small bodies from points
/// that are spread over the same rectangle.
void count_clusters(Tree& tree, std::span<const Level> levels);

/// Marks the boxes that hold expansions: those that need one, and below them the ones through
/// which points are best reached. Prepares the shifts between them.
void choose_expanded(Tree& tree, std::span<Level> levels, Radial radial, const Meter& meter);

}  // namespace penumbra::multipole
