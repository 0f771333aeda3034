#pragma once

#include <compare>

#include "geometry/outline.hpp"
#include "penumbra/solvers/current.hpp"

/// The map between the local variable u of an `edge` patch and the parameter s of its edge.
namespace penumbra {

/// Whether the coordinate counts back from the end of the edge.
inline bool counts_back(const Patch& patch) { return patch.begin < 0; }

/// v, which is 0 at the patch's end that is nearer to the origin of its coordinate.
template <class Real>
Real corner_variable(const Patch& patch, Real u) {
  return counts_back(patch) ? (1 - u) / 2 : (1 + u) / 2;
}

template <class Real>
Real whole_power(Real x, int power) {
  Real value = Real{} + 1;
  for (int n = 0; n < power; ++n) value *= x;
  return value;
}

Place edge_place(const Patch& patch, double u);

/// ds/du for the edge's parameter s.
double edge_slope(const Patch& patch, double u);

/// The local variable at a place that the patch covers.
double edge_variable(const Patch& patch, const Place& place);

/// The same patch on another interval, which counts back if it lies in the edge's second half.
Patch on_interval(Patch patch, double begin, double end);

/// Orders the places of an outline without rounding those beside an edge's end.
struct PlaceKey {
  std::size_t edge = 0;
  bool second_half = false;
  double s = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): the check mistakes the generated comparison with 0.
  auto operator<=>(const PlaceKey&) const = default;
};

PlaceKey key_of(const Place& place);
PlaceKey begin_key(const Patch& patch);
PlaceKey end_key(const Patch& patch);

/// The patch that holds a place, searched from `first` on, in a list that runs through the walls in
/// order.
std::size_t patch_at(const Space& mesh, std::size_t first, int obstacle, const Place& place);

}  // namespace penumbra
