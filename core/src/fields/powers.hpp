#pragma once

#include "fields/power.hpp"
#include "penumbra/progress.hpp"
#include "penumbra/solvers/solution.hpp"
#include "scene/scene.hpp"

/// What a solution sends away and what it loses, in the normalised frame. Powers are over the
/// intensity of a plane wave of amplitude 1.
namespace penumbra {

/// u∞ in directions of unit length, for every form of current. It is 0 below a ground.
std::vector<Complex> far_pattern(const Scene& scene, const Current& current,
                                 std::span<const Vec2> directions, const Progress& progress = {});

/// The same at angles in degrees, in the user's unit and place.
std::vector<Complex> user_far_field(const Scene& scene, const Current& current,
                                    std::span<const double> angles_deg,
                                    const Progress& progress = {});

struct Powers {
  /// ∫|u∞|² dθ.
  Power scattered;
  /// What flows into the obstacles. It is exactly 0 unless one of them is lossy.
  Power absorbed;
};

Powers powers_of(const Scene& scene, const Solution& solution);

}  // namespace penumbra
