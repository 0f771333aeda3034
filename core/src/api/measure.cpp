#include "penumbra/solvers/measure.hpp"

#include <algorithm>

#include "analysis/referee.hpp"
#include "api/stored.hpp"
#include "fields/error_quadrature.hpp"
#include "fields/wall_rule.hpp"
#include "geometry/key.hpp"
#include "scene/difference.hpp"

namespace penumbra {
namespace {

constexpr std::array<Trace, 2> both_traces{Trace::field, Trace::current};

Scene common_scene(const Solution& solution, const Solution& reference) {
  Scene scene = checked_scene(solution);
  const char* difference = difference_between(scene, checked_scene(reference));
  if (difference == nullptr) return scene;
  Key{"reference"}.refuse(std::string("solves a problem with another ") + difference +
                          "; give one with the solution's obstacles, k and sources.");
}

void require_current(bool present) {
  if (present) return;
  Key{"reference"}.refuse("has no current where the error is measured; solve its problem again.");
}

/// The ends of an expansion's patches, or of every few cells of a grid, whose errors oscillate as
/// fast as the grid allows.
void add_breaks(const SimpleScene& scene, const Current& current, std::vector<double>& breaks) {
  if (const auto* expansion = std::get_if<Expansion>(&current)) {
    const std::vector<double> ends = patch_ends(scene.curve(), expansion->space);
    breaks.insert(breaks.end(), ends.begin(), ends.end());
  } else if (const auto* nodal = std::get_if<NodalCurrent>(&current)) {
    const double step = two_pi * 16 / static_cast<double>(nodal->values.size());
    for (int j = 0; j * step < two_pi; ++j) breaks.push_back(j * step);
  }
}

/// One smooth soft obstacle has a rule that is graded toward its shadow boundaries.
RelativeErrors simple_errors(const SimpleScene& scene, const Current& current, const Current& exact,
                             const Progress& progress) {
  std::vector<double> breaks;
  add_breaks(scene, current, breaks);
  const ErrorQuadrature rule = error_quadrature(scene, breaks);
  return relative_errors(rule, evaluate(scene, current, rule.t, progress),
                         evaluate(scene, exact, rule.t, progress));
}

bool has_unknown(const Scene& scene, Trace trace) {
  return std::any_of(scene.bodies().begin(), scene.bodies().end(),
                     [&](const Body& body) { return is_unknown(body.wall, trace); });
}

RelativeErrors wall_errors(const Scene& scene, const Current& current, const Current& exact,
                           const Progress& progress) {
  const WallRule rule = wall_rule(scene, std::array{&current, &exact});
  SquaredNorms errors;
  SquaredNorms sizes;
  for (const Trace trace : both_traces) {
    if (!has_unknown(scene, trace)) continue;
    std::vector<Complex> values = boundary_values(scene, exact, trace, rule.places, progress);
    add_norms(scene, rule, trace, values, sizes);
    const std::vector<Complex> own = boundary_values(scene, current, trace, rule.places, progress);
    for (std::size_t i = 0; i < own.size(); ++i) values[i] -= own[i];
    add_norms(scene, rule, trace, values, errors);
  }
  return errors.relative_to(sizes, scene);
}

}  // namespace

Solution reference_for(const Solution& solution, std::optional<Method> method,
                       const Progress& progress) {
  Solution reference = solve_reference(checked_scene(solution), solution, method, progress);
  // The reference's own tolerance was a means to this end, and is nothing that the user asked for.
  const std::optional<std::string> warning = reference_warning(solution.error_estimate, reference);
  reference.converged = !warning;
  reference.warnings.clear();
  if (warning) reference.warnings.push_back(*warning);
  return reference;
}

std::optional<std::string> reference_warning(const RelativeErrors& measured,
                                             const Solution& reference) {
  const RelativeErrors& own = reference.error_estimate;
  const bool global_holds = 3 * own.global <= measured.global;
  const bool shadow_holds = 3 * own.shadow <= measured.shadow;
  if (global_holds && shadow_holds) return std::nullopt;
  const std::string global = "the global error is uncertain by about " + to_text(own.global, 2);
  const std::string shadow = "the shadow error is uncertain by about " + to_text(own.shadow, 2);
  const std::string doubt = global_holds   ? shadow + "; the global error is unaffected"
                            : shadow_holds ? global + "; the shadow error is unaffected"
                                           : global + ", and " + shadow;
  return "The reference is not clearly more accurate than the solution, so " + doubt + ".";
}

RelativeErrors measure_error(const Solution& solution, const Solution& reference,
                             const Progress& progress) {
  const Scene scene = common_scene(solution, reference);
  const bool simple = scene.simple() != nullptr && on_edges(solution.current) == nullptr &&
                      on_edges(reference.current) == nullptr;
  const RelativeErrors errors =
      simple ? simple_errors(*scene.simple(), solution.current, reference.current, progress)
             : wall_errors(scene, solution.current, reference.current, progress);
  require_current(errors.global + errors.shadow < 1e100);
  return errors;
}

std::vector<double> pointwise_error(const Solution& solution, const Solution& reference,
                                    std::span<const double> t, const Progress& progress,
                                    std::size_t obstacle) {
  const Scene scene = common_scene(solution, reference);
  const std::vector<WallPlace> places = checked_places(scene, obstacle, t, true);
  const WallRule rule = wall_rule(scene, std::array{&reference.current});
  // One evaluation serves the norm and the points, since the series costs O(k) each time.
  std::vector<WallPlace> all = rule.places;
  all.insert(all.end(), places.begin(), places.end());
  std::array<std::vector<Complex>, 2> exact;
  SquaredNorms sizes;
  for (const Trace trace : both_traces) {
    if (!has_unknown(scene, trace)) continue;
    exact[trace == Trace::current] =
        boundary_values(scene, reference.current, trace, all, progress);
    add_norms(scene, rule, trace, exact[trace == Trace::current], sizes);
  }

  std::vector<double> errors(t.size());
  for (const Trace trace : both_traces) {
    if (!is_unknown(scene.bodies()[obstacle].wall, trace)) continue;
    // The walls of a normalised scene are 2π long.
    const double rms = sizes.sizes(scene, trace).global / std::sqrt(two_pi);
    const std::vector<Complex> own =
        boundary_values(scene, solution.current, trace, places, progress);
    for (std::size_t i = 0; i < t.size(); ++i) {
      const double weight =
          std::min(1.0, scene.k() * scene.corner_distance(obstacle, places[i].place));
      const Complex error = own[i] - exact[trace == Trace::current][rule.places.size() + i];
      errors[i] = std::max(errors[i], std::sqrt(weight) * std::abs(error) / rms);
      require_current(errors[i] < 1e100);
    }
  }
  return errors;
}

}  // namespace penumbra
