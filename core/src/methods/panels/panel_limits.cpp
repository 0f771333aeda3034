#include "methods/panels/panel_limits.hpp"

#include <algorithm>

#include "methods/panels/corner_core.hpp"
#include "methods/panels/discretisation.hpp"
#include "methods/panels/refinement.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

/// An unknown of a wave costs more memory than one of a corner, since the fast sum holds it at
/// every level.
constexpr double max_wave_unknowns = 0.4 * limits::max_panel_unknowns;

}  // namespace

Resolution panel_resolution(const Scene& scene, double tolerance) {
  // Below a wavelength, what a hard body scatters is a small part of the field on it. A penetrable
  // one shows that part in its current. And an estimate means little until the answer has begun to
  // converge.
  tolerance = std::max(tolerance, phase_rounding(scene));
  const double share = scene.media().size() == 1 ? std::min(1.0, scene.k()) : 1;
  return Resolution(std::clamp(tolerance * share, std::clamp(tolerance, 1e-12, 1e-8), 3e-3));
}

double panel_wave_unknowns(const Scene& scene, double tolerance) {
  return wave_unknowns(scene, panel_resolution(scene, tolerance));
}

bool panels_fit(const Scene& scene, double tolerance) {
  return panel_wave_unknowns(scene, tolerance) <= max_wave_unknowns;
}

void refuse_panels(const Scene& scene, const Problem& problem, const std::string& reason) {
  const std::string field = problem.frequency ? "frequency" : "k";
  const double given = problem.frequency.value_or(problem.k);
  const double unknowns = panel_wave_unknowns(scene, problem.tolerance);
  const double largest = given * max_wave_unknowns / unknowns;
  throw Error(ErrorCode::too_large, field,
              field + " is " + to_text(given) + (reason.empty() ? "" : ", and " + reason) +
                  ", so method \"panels\" would need " + to_text(unknowns, 3) +
                  " unknowns for the waves, past its limit of " + to_text(max_wave_unknowns) +
                  "; for this scene use a " + field + " of at most " +
                  to_text(rounded_down(largest, 3)) + ".");
}

Space checked_layout(const Scene& scene, const Problem& problem, const Resolution& resolution) {
  if (!panels_fit(scene, problem.tolerance)) refuse_panels(scene, problem);
  refuse_critical_corners(scene, problem);
  Space mesh = panel_layout(scene, resolution);
  const std::size_t unknowns = count_unknowns(scene, enriched_mesh(mesh));
  if (unknowns <= limits::max_panel_unknowns) return mesh;
  const std::string field = problem.obstacles.empty() ? "shape" : "obstacles";
  throw Error(
      ErrorCode::too_large, field,
      field + " has so much detail that it needs " + std::to_string(unknowns) +
          " unknowns, past the limit of " + std::to_string(limits::max_panel_unknowns) +
          "; loosen the tolerance, use fewer corners, or give a smooth outline as \"points\".");
}

}  // namespace penumbra
