#pragma once

#include <span>
#include <vector>

#include "fields/circle_scene.hpp"
#include "penumbra/progress.hpp"
#include "penumbra/solvers/current.hpp"

/// The exact Fourier–Bessel series of a circle of any material in any sources' waves, in the
/// normalised frame. Each function takes a Scene or a SimpleScene, and throws if it has no series.
namespace penumbra {

/// u or η on the outer side at the parameters t, at a cost of O(k) shared by all of them.
std::vector<Complex> circle_boundary_values(const CircleScene& scene, Trace trace,
                                            std::span<const double> t,
                                            const Progress& progress = {});

/// u∞ in each direction, at a cost of O(k) shared by all of them.
std::vector<Complex> circle_far_field(const CircleScene& scene, std::span<const Vec2> directions,
                                      const Progress& progress = {});

/// The total field, at a cost of O(k) a point. It is 0 inside an opaque circle, and a point that is
/// on the wall to rounding has the wall's value.
std::vector<Complex> circle_near_field(const CircleScene& scene, std::span<const Vec2> points,
                                       const Progress& progress = {});

/// Over the intensity of a plane wave of modulus 1, which makes them cross-sections in that wave.
struct CirclePowers {
  /// ∫|u∞|² dθ.
  double scattered = 0;
  /// −Im ∮ ū η ds / k.
  double absorbed = 0;
  /// The error of `scattered` where the wall hardly changes a mode, and so leaves it a difference.
  double cancellation = 0;
};

CirclePowers circle_powers(const CircleScene& scene);

}  // namespace penumbra
