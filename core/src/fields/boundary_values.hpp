#pragma once

#include "fields/current.hpp"
#include "fields/edge_values.hpp"

namespace penumbra {

/// Null unless the current lies on `edge` patches. The other forms belong to one smooth obstacle.
const Expansion* on_edges(const Current& current);

inline bool is_series(const Current& current) {
  return std::holds_alternative<CircleCurrent>(current);
}

/// u or η on the outer side, in the normalised frame, whichever of them the wall leaves unknown.
std::vector<Complex> boundary_values(const Scene& scene, const Current& current, Trace trace,
                                     std::span<const WallPlace> places,
                                     const Progress& progress = {});

inline bool is_unknown(const Wall& wall, Trace trace) {
  return trace == Trace::field ? wall.field_unknown : wall.current_unknown;
}

}  // namespace penumbra
