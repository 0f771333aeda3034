#pragma once

#include "fields/current.hpp"
#include "methods/options.hpp"

namespace penumbra {

/// Solves the equation by Kress's Nyström method, with as many unknowns as the tolerance
/// needs globally and in the shadow. k must not exceed `nystrom_largest_k`.
Solution solve_nystrom(const SimpleScene& scene, const SolverOptions& options,
                       const Progress& progress = {});

/// The unknowns that the wave needs, which may exceed the limit. Sharp bends and narrow gaps can
/// need more, which only the solve finds out.
int nystrom_unknowns(const SimpleScene& scene, double tolerance);

/// The largest normalised k at which `nystrom_unknowns` is within the limit, at any incidence.
double nystrom_largest_k(const SimpleScene& scene, double tolerance);

}  // namespace penumbra
