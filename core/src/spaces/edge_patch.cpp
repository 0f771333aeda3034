#include "spaces/edge_patch.hpp"

#include <algorithm>

namespace penumbra {

Place edge_place(const Patch& patch, double u) {
  const double reach =
      (patch.end - patch.begin) * whole_power(corner_variable(patch, u), patch.power);
  return {static_cast<std::size_t>(patch.edge),
          counts_back(patch) ? -(reach - patch.end) : patch.begin + reach};
}

double edge_slope(const Patch& patch, double u) {
  return (patch.end - patch.begin) / 2 * patch.power *
         whole_power(corner_variable(patch, u), patch.power - 1);
}

double edge_variable(const Patch& patch, const Place& place) {
  const bool back = counts_back(patch);
  const double s = std::signbit(place.s) == back ? place.s : place.s + (back ? -1 : 1);
  const double reach =
      std::clamp((back ? patch.end - s : s - patch.begin) / (patch.end - patch.begin), 0.0, 1.0);
  const double v = patch.power == 1 ? reach : std::pow(reach, 1.0 / patch.power);
  return back ? 1 - 2 * v : 2 * v - 1;
}

Patch on_interval(Patch patch, double begin, double end) {
  const double shift = begin >= 0.5 ? 1 : 0;
  patch.begin = begin - shift;
  patch.end = end - shift;
  return patch;
}

PlaceKey key_of(const Place& place) {
  if (place.s >= 0.5) return {place.edge, true, place.s - 1};
  if (place.s < -0.5) return {place.edge, false, place.s + 1};
  return {place.edge, std::signbit(place.s), place.s};
}

PlaceKey begin_key(const Patch& patch) {
  return key_of({static_cast<std::size_t>(patch.edge), patch.begin});
}

PlaceKey end_key(const Patch& patch) {
  return key_of({static_cast<std::size_t>(patch.edge), patch.end == 0 ? -0.0 : patch.end});
}

std::size_t patch_at(const Space& mesh, std::size_t first, int obstacle, const Place& place) {
  const std::pair key(obstacle, key_of(place));
  while (first + 1 < mesh.size() &&
         std::pair(mesh[first + 1].obstacle, begin_key(mesh[first + 1])) <= key) {
    ++first;
  }
  return first;
}

}  // namespace penumbra
