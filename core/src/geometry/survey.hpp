#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/outline.hpp"

namespace penumbra {

/// Distances below which points count as the same.
struct Closeness {
  /// Outlines that come this near touch.
  double touch = 1e-9;
  /// That of a coordinate.
  double rounding = 1e-15;
};

/// Where two outlines, or two parts of one, cross or touch. first ≤ second.
struct Contact {
  std::size_t first = 0;
  std::size_t second = 0;
  Vec2 where;
};

/// How outlines lie among each other.
struct Survey {
  std::optional<Contact> contact;
  /// Without a contact: for each outline, the innermost closed one that holds it.
  std::vector<std::optional<std::size_t>> parents;
};

/// Takes N log N in the edges. Two edges may leave a common vertex in a cusp. Straight edges along
/// y = `ground`, which everything must lie above, are no boundaries.
Survey survey(std::span<const Outline> outlines, const Closeness& closeness,
              std::optional<double> ground = std::nullopt);

inline bool lies_along(const Edge& edge, std::optional<double> ground) {
  return edge.is_straight() && edge.start().y == ground && edge.end().y == ground;
}

}  // namespace penumbra
