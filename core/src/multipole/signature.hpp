#pragma once

#include "multipole/basis.hpp"
#include "multipole/pack_transform.hpp"

/// The signature of an expansion is F(α) = Σ (−i)ⁿ(a_n cos nα + b_n sin nα). For outgoing waves it
/// is their far-field pattern, and regular waves are the mean of F(α) times the plane wave in
/// direction α. Moving the centre multiplies it by a function of α.
namespace penumbra::multipole {

/// Samples at equally spaced directions from α = 0, two to a pack.
using Signature = WorkArray<simd::ComplexPack>;

struct SignatureProduct {
  const simd::ComplexPack* factor;
  const simd::ComplexPack* signature;
};

/// Sums one to four products sample by sample. With `add` the sum is added to `total`; otherwise it
/// replaces it.
void sum_products(std::span<const SignatureProduct> products, bool add, Signature& total);

/// The directions at which the boxes of one size hold their signatures.
class SignatureGrid {
 public:
  SignatureGrid() = default;
  /// Holds expansions of up to `packs` terms. That must be a fast size of transform.
  explicit SignatureGrid(std::size_t packs);

  std::size_t packs() const { return transform_.size(); }
  void sample(std::span<const Term> terms, std::span<simd::ComplexPack> signature) const;
  /// The first terms of a signature, which is used up.
  void analyse(Signature& signature, std::span<Term> terms) const;

  /// e^{ik·step·(cos α, sin α)}, which moves the centre of either kind of expansion by `step`.
  Signature shift(Complex k, Vec2 step) const;
  /// Rokhlin's factor Σ iⁿ H_n(k|step|) e^{in(α − arg step)} over |n| < `terms`, which takes
  /// outgoing waves to regular waves about a centre `step` away.
  Signature translation(const Basis& basis, Vec2 step, std::size_t terms) const;

 private:
  PackTransform transform_;
  /// The lanes hold the even and the odd samples, so orders n and −n enter them with the factors
  /// ½(−i)ⁿ(1, e^{±in·spacing}).
  std::vector<std::array<simd::ComplexPack, 2>> lane_factors_;
};

}  // namespace penumbra::multipole
