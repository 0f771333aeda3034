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

/// Fitted to the peak memory of kites and polygons, without a direct solver, which has its own
/// limit.
constexpr struct {
  double fixed = 2e7;
  double per_unknown = 5200;
  /// An unknown of a wave costs this much more, since the fast sum holds it at every level.
  double per_wave_unknown = 1800;
  /// A penetrable wall's rows meet two boundary values.
  double penetrable_factor = 1.5;
  /// What WebAssembly can hold.
  double most = sizeof(void*) == 4 ? 2.1e9 : INFINITY;
} panel_memory;

/// The estimate's finer mesh has this many times the unknowns of the waves.
constexpr double enrichment = 1.1;

double memory_factor(const Scene& scene) {
  double penetrable = 0;
  for (const Body& body : scene.bodies()) penetrable += body.inside ? body.outline.perimeter() : 0;
  return 1 + (panel_memory.penetrable_factor - 1) * 2 * penetrable / (two_pi + penetrable);
}

/// It leaves room for refinement.
double most_wave_unknowns(const Scene& scene) {
  const double each = memory_factor(scene) *
                      (enrichment * panel_memory.per_unknown + panel_memory.per_wave_unknown);
  return std::min(0.4 * limits::max_panel_unknowns, 0.95 * panel_memory.most / each);
}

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
  return panel_wave_unknowns(scene, tolerance) <= most_wave_unknowns(scene);
}

void refuse_panels(const Scene& scene, double tolerance, const std::string& reason) {
  const double unknowns = panel_wave_unknowns(scene, tolerance);
  const double most = most_wave_unknowns(scene);
  scene.refuse_wavenumber((reason.empty() ? "" : "and " + reason + ", ") +
                              "so method \"panels\" would need " + to_text(unknowns, 3) +
                              " unknowns for the waves, past its limit of " +
                              to_text(rounded_down(most, 3)),
                          scene.k() * most / unknowns);
}

// Fitted to timings. A corner costs about as much as 100 unknowns of a wave.
double panel_seconds(const Scene& scene, double tolerance) {
  if (!panels_fit(scene, tolerance)) return INFINITY;
  double unknowns = panel_wave_unknowns(scene, tolerance);
  for (const Body& body : scene.bodies())
    unknowns += 100 * static_cast<double>(body.outline.corners().size());
  return unknowns * (1.1e-4 + 1.5e-7 * scene.source_count());
}

double panel_bytes(const Scene& scene, double tolerance, double unknowns) {
  return panel_memory.fixed + memory_factor(scene) * (panel_memory.per_unknown * unknowns +
                                                      panel_memory.per_wave_unknown *
                                                          panel_wave_unknowns(scene, tolerance));
}

std::size_t most_panel_unknowns(const Scene& scene, double tolerance) {
  const double room = panel_memory.most - panel_bytes(scene, tolerance, 0);
  return static_cast<std::size_t>(std::min<double>(
      limits::max_panel_unknowns, room / (memory_factor(scene) * panel_memory.per_unknown)));
}

Space checked_layout(const Scene& scene, double tolerance) {
  if (!panels_fit(scene, tolerance)) refuse_panels(scene, tolerance);
  refuse_critical_corners(scene);
  Space mesh = panel_layout(scene, panel_resolution(scene, tolerance));
  const auto unknowns = static_cast<double>(count_unknowns(scene, enriched_mesh(mesh)));
  const auto most = static_cast<double>(most_panel_unknowns(scene, tolerance));
  if (unknowns <= most) return mesh;
  scene.shapes_key().refuse("has so much detail that it needs " + to_text(unknowns, 9) +
                                " unknowns and " +
                                to_text(panel_bytes(scene, tolerance, unknowns) / 1e9, 2) +
                                " GB, past the limit of " + to_text(most) +
                                " unknowns; loosen the tolerance, use fewer corners, or give a "
                                "smooth outline as \"points\".",
                            ErrorCode::too_large, {unknowns, most});
}

}  // namespace penumbra
