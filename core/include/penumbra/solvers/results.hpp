#pragma once

#include <span>
#include <vector>

#include "penumbra/solvers/solution.hpp"

/// What a solution says, in the user's unit, place and curve parameter. Each function first checks
/// that the solution is well formed, so it may come from a file.
namespace penumbra {

/// η, the normal derivative of the total field.
std::vector<Complex> surface_current(const Solution& solution, std::span<const double> t,
                                     const Progress& progress = {});

/// u∞, where the scattered field is u∞ e^{ikr}/√r far away.
std::vector<Complex> far_field(const Solution& solution, std::span<const double> angles_deg,
                               const Progress& progress = {});

/// The bistatic scattering width, a length.
inline double scattering_width(Complex far_field) { return two_pi * std::norm(far_field); }

/// ∫|u∞|² dθ, a length, by the optical theorem.
double total_cross_section(const Solution& solution);

/// `full` adds nothing to the solution's own error. `picture` is good to 1e-3 and much faster.
enum class Precision { full, picture };

/// The total field, 0 inside the obstacle.
std::vector<Complex> near_field(const Solution& solution, std::span<const Vec2> points,
                                Precision precision = Precision::full,
                                const Progress& progress = {});

/// Root-mean-square moduli over a neighbourhood of each point; both are 0 inside the obstacle.
struct MeanField {
  std::vector<double> total;
  std::vector<double> scattered;
};

/// The field with the fringes finer than `width` averaged out, for pictures whose pixels cannot
/// resolve the wave.
MeanField mean_field(const Solution& solution, std::span<const Vec2> points, double width,
                     const Progress& progress = {});

}  // namespace penumbra
