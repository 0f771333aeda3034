#pragma once

#include <vector>

#include "math/gauss.hpp"
#include "math/hankel_ray.hpp"

namespace penumbra {

/// Gauss's rule on a window symmetric about the target, with the corrections that make it exact for
/// a kernel A(h)/h² + B(h) log|h| with smooth A and B, in the sense of Hadamard's finite part.
struct SingularWindow {
  /// How far the window may reach, in radians of the wave.
  static constexpr double max_radians = 3;

  QuadratureRule gauss;
  /// What to add to log|h| at each node.
  std::vector<double> logarithm;
  /// The multiple of A(h)/h² to add at each node.
  std::vector<double> finite_part;

  /// H₀ and H₁ at the distances r of the two nodes from `first` on, with the logarithm corrected.
  simd::HankelPack hankel(const HankelRay& wave, simd::Pack r, std::size_t first) const;
};

/// For an even number of nodes. Computed once for each.
const SingularWindow& singular_window(int nodes);

}  // namespace penumbra
