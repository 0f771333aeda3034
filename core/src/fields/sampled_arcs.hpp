#pragma once

#include <array>
#include <vector>

#include "fields/current.hpp"
#include "geometry/point_box.hpp"

namespace penumbra {

inline constexpr std::size_t arc_nodes = 16;
/// The longest arc that so many Gauss nodes resolve for a picture, in radians of the wave.
inline constexpr double max_arc_radians = 16;

/// An interval of the curve's parameter, with η·|γ′| at its Gauss nodes.
struct SampledArc {
  double begin = 0;
  double end = 0;
  std::array<Complex, arc_nodes> density{};

  /// The parameter at a local variable in [−1, 1].
  double parameter(double u) const { return (begin + end) / 2 + (end - begin) / 2 * u; }
  /// The lower (0) or the upper (1) half, by interpolation.
  SampledArc half(std::size_t side) const;
};

/// Arcs that cover the boundary within `region`, each so short that its nodes resolve the current
/// and the curve well enough for a picture.
std::vector<SampledArc> sample_arcs(const SimpleScene& scene, const Current& current,
                                    const Disc& region);

}  // namespace penumbra
