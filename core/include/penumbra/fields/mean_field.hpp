#pragma once

#include <span>
#include <vector>

#include "penumbra/fields/current.hpp"

namespace penumbra {

/// Root-mean-square moduli of the total and the scattered field.
struct MeanModuli {
  double total = 0;
  double scattered = 0;
};

/// The field without its fine fringes, in the normalised frame, and 0 inside the obstacle.
///
/// With v = u^s/u^inc, |u|² = 1 + |v|² + 2 Re v, and the fringes are in the last term. Their wave
/// vector is the gradient q of arg v, so a Gaussian mean with standard deviation `width` damps them
/// by exp(−|q|²·width²/2). Where the result is smooth it is interpolated, to about 1%.
std::vector<MeanModuli> mean_field(const Scene& scene, const Current& current,
                                   std::span<const Vec2> points, double width,
                                   const Progress& progress = {});

}  // namespace penumbra
