#pragma once

#include "random_scene.hpp"

namespace penumbra::sweep {

/// Seeds count from 1, and each run of this many shares a resonator and a peak.
inline constexpr unsigned scenes_per_peak = 5;

/// A resonator, lit from afar, at a peak with a Q of 1,000 or more or on its flank. The peak is
/// searched for with the solver, from a source that drives it well.
RandomScene resonant_scene(unsigned seed, double least_wavelengths, double most_wavelengths);

}  // namespace penumbra::sweep
