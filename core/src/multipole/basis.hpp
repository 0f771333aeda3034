#pragma once

#include <span>
#include <vector>

#include "math/hankel_ray.hpp"
#include "multipole/work_array.hpp"

namespace penumbra::multipole {

/// The coefficients of one order n: that of cos nθ in the first lane, that of sin nθ in the second.
using Term = simd::ComplexPack;

inline simd::Pack swap_lanes(simd::Pack x) { return simd::Pack{x[1], x[0]}; }

/// The radial functions of an expansion: J_n(kρ)/sⁿ, or H_n(kρ)·sⁿ.
enum class Radial { regular, outgoing };

/// The cylindrical waves of the boxes of one size. The scale s = min(1, |k|·radius) keeps them in
/// the range of a double however small the box is.
struct Basis {
  HankelRay hankel;
  double radius = 0;
  double scale = 1;
  /// Expansions have orders from 0 to `terms` − 1.
  std::size_t terms = 0;
  /// Where Miller's recurrence starts; above `terms`.
  std::size_t miller_start = 0;

  Complex k() const { return hankel.k(); }
  /// Whether it is so many wavelengths wide that (ρ/radius)ⁿ leaves the range of a double.
  bool is_wide() const { return std::norm(k() * radius) > square(300); }
  /// The first `count` radial functions at one distance.
  std::vector<Complex> radial_values(Radial radial, double distance, std::size_t count) const;
};

}  // namespace penumbra::multipole
