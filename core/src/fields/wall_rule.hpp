#pragma once

#include "fields/boundary_norm.hpp"
#include "fields/edge_values.hpp"
#include "geometry/point_box.hpp"

namespace penumbra {

/// A rule for integrals over all walls of a scene.
struct WallRule {
  std::vector<WallPlace> places;
  /// In arc length.
  std::vector<double> weights;
  std::vector<NormWeight> norms;
};

/// Gauss rules that end wherever an `edge` patch of these currents does, graded as those are. They
/// resolve every beat between two waves on patches without a phase, and sample the beats on others.
WallRule wall_rule(const Scene& scene, std::span<const Current* const> currents);

/// Of values at the rule's places, where that trace is unknown.
void add_norms(const Scene& scene, const WallRule& rule, Trace trace,
               std::span<const Complex> values, SquaredNorms& sums);

/// For each medium, a disc that holds its walls. That of a grounded one has its centre on the
/// ground.
std::vector<Disc> medium_discs(const Scene& scene, const WallRule& rule);

struct WallSizes {
  /// Root mean squares of u and η over all walls, as the norm measures them.
  double field = 0;
  double current = 0;
  /// The greatest y.
  double top = -HUGE_VAL;
};

WallSizes wall_sizes(const Scene& scene, const Current& current, const Progress& progress = {});

}  // namespace penumbra
