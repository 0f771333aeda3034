#include "fields/edge_values.hpp"

#include <algorithm>

#include "math/gauss.hpp"
#include "math/hankel.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {
namespace {

struct SortedPlace {
  std::size_t body;
  PlaceKey key;
  std::size_t index;

  bool operator<(const SortedPlace& other) const {
    return body != other.body ? body < other.body : key < other.key;
  }
};

}  // namespace

Complex edge_patch_value(const Scene& scene, const Patch& patch,
                         std::span<const Complex> coefficients, const Place& place) {
  const double u = edge_variable(patch, place);
  Complex value = legendre_sum(coefficients, u);
  if (patch.phase != Phase::none) value *= cis(scene.k() * edge_phase(scene, patch, place.s).value);
  if (patch.trace == Trace::field) return value;
  // The quotient below has a limit at a corner, if the current has one.
  const double inner = std::clamp(u, 1e-12 - 1, 1 - 1e-12);
  const Edge& edge = edge_of(scene, patch);
  const double speed = edge.at(edge_place(patch, inner).s).speed() * edge_slope(patch, inner);
  return value * (whole_power(corner_variable(patch, inner), patch.lead) / std::max(speed, 1e-200));
}

std::vector<Complex> edge_values(const Scene& scene, const Expansion& expansion, Trace trace,
                                 std::span<const WallPlace> places) {
  std::vector<SortedPlace> sorted;
  sorted.reserve(places.size());
  for (const WallPlace& at : places) sorted.push_back({at.body, key_of(at.place), sorted.size()});
  std::sort(sorted.begin(), sorted.end());

  std::vector<Complex> values(places.size());
  std::span<const Complex> rest = expansion.coefficients;
  for (const Patch& patch : expansion.space) {
    const std::span<const Complex> own = rest.first(patch.size());
    rest = rest.subspan(patch.size());
    if (patch.trace != trace) continue;
    const auto body = static_cast<std::size_t>(patch.obstacle);
    const SortedPlace end{body, end_key(patch), 0};
    // The end of the edge belongs to the last patch, and every other end to the next.
    const bool includes_end = end.key.second_half && end.key.s == 0;
    auto at =
        std::lower_bound(sorted.begin(), sorted.end(), SortedPlace{body, begin_key(patch), 0});
    for (; at != sorted.end() && (includes_end ? !(end < *at) : *at < end); ++at) {
      values[at->index] += edge_patch_value(scene, patch, own, places[at->index].place);
    }
  }
  return values;
}

}  // namespace penumbra
