#pragma once

#include "fields/power.hpp"
#include "penumbra/progress.hpp"
#include "penumbra/solvers/solution.hpp"
#include "scene/scene.hpp"

/// What a solution sends away and what it loses, in the normalised frame. Powers are over the
/// intensity of a plane wave of amplitude 1.
namespace penumbra {

struct Powers {
  /// ∫|u∞|² dθ.
  Power scattered;
  /// What flows into the obstacles. It is exactly 0 unless one of them is lossy.
  Power absorbed;
};

Powers powers_of(const Scene& scene, const Solution& solution);

}  // namespace penumbra
