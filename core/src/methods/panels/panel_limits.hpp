#pragma once

#include <string>

#include "penumbra/solvers/problem.hpp"
#include "spaces/panel_layout.hpp"

namespace penumbra {

/// What `panels` aims for in order to meet a tolerance.
Resolution panel_resolution(const Scene& scene, double tolerance);

/// The unknowns that the waves need, and whether they leave room for the estimate and refinement.
double panel_wave_unknowns(const Scene& scene, double tolerance);
bool panels_fit(const Scene& scene, double tolerance);

/// Throws `too_large`, naming the largest k that fits. `reason` says why no other method applies.
[[noreturn]] void refuse_panels(const Scene& scene, const Problem& problem,
                                const std::string& reason = "");

/// The first mesh. Throws `too_large`, before any large allocation, unless it fits.
Space checked_layout(const Scene& scene, const Problem& problem, const Resolution& resolution);

}  // namespace penumbra
