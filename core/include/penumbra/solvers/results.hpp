#pragma once

#include <span>
#include <string>
#include <vector>

#include "penumbra/bound_members.hpp"
#include "penumbra/solvers/solution.hpp"

/// What a solution says, in the user's unit, place and curve parameter. Each function first checks
/// that the solution is well formed, so it may come from a file.
namespace penumbra {

/// η, the normal derivative of the total field on the outer side. On a screen it is the jump: the
/// value on the right of the direction of travel, less that on the left.
std::vector<Complex> surface_current(const Solution& solution, std::span<const double> t,
                                     const Progress& progress = {}, std::size_t obstacle = 0);

/// The total field u on the boundary, or on a screen its jump.
std::vector<Complex> surface_field(const Solution& solution, std::span<const double> t,
                                   const Progress& progress = {}, std::size_t obstacle = 0);

/// u∞, where what the obstacles add to the field is u∞ e^{ikr}/√r far away. It is 0 below a ground.
std::vector<Complex> far_field(const Solution& solution, std::span<const double> angles_deg,
                               const Progress& progress = {});

/// The bistatic scattering width, a length.
inline double scattering_width(Complex far_field) { return two_pi * std::norm(far_field); }

/// ∫|u∞|² dθ, a length.
double total_cross_section(const Solution& solution);

/// Each is relative to its own cross-section.
struct CrossSectionErrors {
  double scattering = 0;
  double absorption = 0;
  double extinction = 0;
};

/// Powers over the intensity of the incident wave, which makes them lengths.
struct CrossSections {
  double scattering = 0;
  double absorption = 0;
  double extinction = 0;
  CrossSectionErrors error_estimate{};
  /// One for each cross-section that may miss 100 times the problem's tolerance.
  std::vector<std::string> warnings{};
};

template <>
struct BoundMembers<CrossSections> {
  static constexpr std::tuple list{&CrossSections::scattering, &CrossSections::absorption,
                                   &CrossSections::extinction};
};

/// Throws `unsupported` unless the only source is a plane wave.
CrossSections cross_sections(const Solution& solution);

/// `full` adds nothing to the solution's own error. `picture` is good to 1e-3 and much faster.
enum class Precision { full, picture };

/// The total field, 0 inside opaque obstacles and under the ground.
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
