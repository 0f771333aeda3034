#pragma once

#include <span>
#include <vector>

#include "penumbra/progress.hpp"
#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// Root-mean-square moduli of the total and the scattered field.
struct MeanModuli {
  double total = 0;
  double scattered = 0;
};

/// The mean of the intensities over a Gaussian with standard deviation `width`, in the normalised
/// frame, and 0 inside the obstacle. It is good to a few per cent; docs/pictures.md has the method.
/// The obstacle is opaque, and convex or smooth and soft. Its one source is as strong in every
/// direction.
std::vector<MeanModuli> mean_field(const Scene& scene, const Current& current,
                                   std::span<const Vec2> points, double width,
                                   const Progress& progress = {});

}  // namespace penumbra
