#pragma once

#include "multipole/level.hpp"

namespace penumbra::multipole {

/// Adds up expansions that the operators of one level move to one centre. They come as signatures
/// on the level's grid if it is sampled, and as terms if not, and must last until `finish`.
class MovedSum {
 public:
  /// The result goes to `terms`.
  MovedSum(const Level& level, std::span<Term> terms);

  /// An outgoing expansion, to the regular one `step` from it.
  void add_translated(Vec2 step, const simd::ComplexPack* from);
  /// From the child in a quadrant to its parent if outgoing, and back if regular.
  void add_shifted(Radial radial, std::size_t quadrant, const simd::ComplexPack* from);
  void finish();

 private:
  void add_product(const Signature& factor, const simd::ComplexPack* from);
  void sum_waiting_products();

  const Level& level_;
  std::span<Term> terms_;
  Signature total_;
  std::array<SignatureProduct, 4> waiting_{};
  std::size_t waiting_count_ = 0;
};

}  // namespace penumbra::multipole
