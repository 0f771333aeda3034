#include "penumbra/solvers/results.hpp"

#include "api/stored.hpp"
#include "fields/powers.hpp"
#include "fields/radiator.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

std::vector<Complex> surface_values(const Solution& solution, Trace trace,
                                    std::span<const double> t, const Progress& progress,
                                    std::size_t obstacle) {
  const Scene scene = checked_scene(solution);
  const bool is_current = trace == Trace::current;
  const bool may_be_infinite = is_current && obstacle < scene.bodies().size() &&
                               scene.bodies()[obstacle].wall.current_unknown;
  std::vector<Complex> values =
      boundary_values(scene, solution.current, trace,
                      checked_places(scene, obstacle, t, may_be_infinite), progress);
  for (Complex& value : values) value *= scene.amplitude() / (is_current ? scene.frame().scale : 1);
  return values;
}

/// A cross-section is promised to this many tolerances, relative to itself.
constexpr double section_allowance = 100;

void warn_if_short(const std::string& name, Power section, const Solution& solution,
                   std::vector<std::string>& warnings) {
  const double allowed = section_allowance * solution.problem.tolerance;
  if (section.relative_error() <= allowed) return;
  const bool solve_is_short = solution.error_estimate.global > solution.problem.tolerance;
  warnings.push_back("The " + name + " cross-section, " + to_text(section.value, 5) +
                     ", may be out by " + to_text(section.error, 2) +
                     (solve_is_short ? ", since the solve's own error is above the tolerance."
                                     : ", since it is small beside the waves on the walls."));
}

}  // namespace

std::vector<Complex> surface_current(const Solution& solution, std::span<const double> t,
                                     const Progress& progress, std::size_t obstacle) {
  return surface_values(solution, Trace::current, t, progress, obstacle);
}

std::vector<Complex> surface_field(const Solution& solution, std::span<const double> t,
                                   const Progress& progress, std::size_t obstacle) {
  return surface_values(solution, Trace::field, t, progress, obstacle);
}

std::vector<Complex> far_field(const Solution& solution, std::span<const double> angles_deg,
                               const Progress& progress) {
  const Scene scene = checked_scene(solution);
  check_evaluation_points("anglesDeg", angles_deg);
  return Radiator(scene, solution.current, progress).users_far(angles_deg);
}

double total_cross_section(const Solution& solution) {
  const Scene scene = checked_scene(solution);
  return std::norm(scene.amplitude()) * scene.frame().scale *
         powers_of(scene, solution).scattered.value;
}

CrossSections cross_sections(const Solution& solution) {
  const Scene scene = checked_scene(solution);
  const std::vector<Source>& sources = solution.problem.sources;
  if (sources.size() > 1 ||
      (sources.size() == 1 && !std::holds_alternative<PlaneSource>(sources[0]))) {
    throw Error(
        ErrorCode::unsupported, "sources",
        "sources must be one plane wave, to whose intensity cross-sections refer; for other "
        "sources, totalCrossSection gives the scattered power.");
  }
  const Powers powers = powers_of(scene, solution);
  const Power scattering = scene.frame().scale * powers.scattered;
  const Power absorption = scene.frame().scale * powers.absorbed;
  const Power extinction = scattering + absorption;
  CrossSections sections{
      scattering.value,
      absorption.value,
      extinction.value,
      {scattering.relative_error(), absorption.relative_error(), extinction.relative_error()}};
  warn_if_short("scattering", scattering, solution, sections.warnings);
  warn_if_short("absorption", absorption, solution, sections.warnings);
  warn_if_short("extinction", extinction, solution, sections.warnings);
  return sections;
}

}  // namespace penumbra
