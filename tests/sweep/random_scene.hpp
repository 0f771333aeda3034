#pragma once

#include "draws.hpp"
#include "penumbra/solvers/problem.hpp"

namespace penumbra::sweep {

struct RandomScene {
  /// What it is meant to try: "wedge", "gap", … Seeds take the families in turn.
  std::string family;
  /// Round all outlines, of the shortest wave in the scene.
  double wavelengths = 0;
  Written<Problem> problem;
  /// Of the resonance that it is aimed at, or 0.
  double quality = 0;
};

/// A valid problem for `panels`, whose size in wavelengths is log-uniform in this range.
RandomScene random_scene(unsigned seed, double least_wavelengths, double most_wavelengths);

/// The same for a metal with corners.
RandomScene random_metal_scene(unsigned seed, double least_wavelengths, double most_wavelengths);

/// The same for one opaque convex obstacle or straight screen, and the method `auto`.
RandomScene random_convex_scene(unsigned seed, double least_wavelengths, double most_wavelengths);

}  // namespace penumbra::sweep
