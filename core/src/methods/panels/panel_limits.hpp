#pragma once

#include <string>

#include "spaces/panel_layout.hpp"

namespace penumbra {

/// What `panels` aims for in order to meet a tolerance.
Resolution panel_resolution(const Scene& scene, double tolerance);

/// The unknowns that the waves need, and whether they leave room for the estimate and refinement.
double panel_wave_unknowns(const Scene& scene, double tolerance);
bool panels_fit(const Scene& scene, double tolerance);

/// Throws `too_large`, naming the largest k that fits. `reason` says why no other method applies.
[[noreturn]] void refuse_panels(const Scene& scene, double tolerance,
                                const std::string& reason = "");

/// About how long a solve takes on one core, or infinity if it does not fit.
double panel_seconds(const Scene& scene, double tolerance);

/// The memory of a solve with so many unknowns, and the most unknowns that fit.
double panel_bytes(const Scene& scene, double tolerance, double unknowns);
std::size_t most_panel_unknowns(const Scene& scene, double tolerance);

/// The first mesh. Throws, before any large allocation, unless it fits and has a solution.
Space checked_layout(const Scene& scene, double tolerance);

}  // namespace penumbra
