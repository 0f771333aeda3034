#pragma once

#include "multipole/meter.hpp"
#include "multipole/tree.hpp"

namespace penumbra::multipole {

/// The upward pass: the outgoing expansion of each expanded box of a source tree.
class OutgoingExpansions {
 public:
  /// Chooses the expanded boxes, given those marked as needed, and makes room for their expansions.
  /// The tree and the levels must outlive it.
  OutgoingExpansions(Tree& tree, std::span<Level> levels, const Meter& meter);

  /// `sources` are in the tree's order.
  void form(const Sources& sources, const Meter& meter);

  /// The signature if the box's level is sampled, and the terms if not.
  const simd::ComplexPack* movable(std::uint32_t box) const {
    return levels_[tree_[box].level].sampled() ? held_[box].signature.data()
                                               : held_[box].terms.data();
  }
  /// For a box that meets points.
  std::span<const Term> terms(std::uint32_t box) const { return held_[box].terms; }

 private:
  /// Each is empty if nothing reads it.
  struct Held {
    WorkArray<Term> terms;
    Signature signature;
  };

  void form_box(std::uint32_t index, const Sources& sources);

  const Tree& tree_;
  std::span<const Level> levels_;
  std::vector<std::vector<std::uint32_t>> expanded_by_level_;
  std::vector<Held> held_;
};

}  // namespace penumbra::multipole
