#pragma once

#include "scene/scene.hpp"

namespace penumbra {

/// Each kind of source has a file that defines one of these. It checks the source against the
/// scene, and gives it as if its amplitude were 1.
Emitter emitter_of(const PlaneSource& source, const Key& key, const Scene& scene);
Emitter emitter_of(const PointSource& source, const Key& key, const Scene& scene);
Emitter emitter_of(const DipoleSource& source, const Key& key, const Scene& scene);

/// Normalised. Throws for a place that is under the ground, or too far away.
Vec2 checked_position(const Key& key, Vec2 at, const Scene& scene);

/// Checks the sources, or with none the incidence.
Lighting read_sources(const std::vector<Source>& sources, double incidence_deg, const Scene& scene);

}  // namespace penumbra
