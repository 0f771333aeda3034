#pragma once

#include "scene/scene.hpp"

namespace penumbra {

/// A user's incident field is `amplitude` times the illumination.
struct Lighting {
  Complex amplitude;
  Illumination illumination;
};

/// Checks the sources, or with none the incidence, against the scene's ground, and normalises them.
Lighting read_sources(const std::vector<Source>& sources, double incidence_deg, const Scene& scene);

inline Source first_source(const Problem& problem) {
  return problem.sources.empty() ? PlaneSource{problem.incidence_deg} : problem.sources.front();
}

/// Throws for a point source that is on a wall or not in the outermost medium.
void check_source_places(const Problem& problem, const Scene& scene);

}  // namespace penumbra
