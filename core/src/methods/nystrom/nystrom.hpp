#pragma once

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// Solves the problem's equation by Kress's Nyström method, with as many unknowns as its tolerance
/// needs globally and in the shadow, and no fewer than `least_unknowns`. Throws `too_large` at once
/// when k exceeds `nystrom_largest_k`.
Solution solve_nystrom(const SimpleScene& scene, const Problem& problem,
                       const Progress& progress = {}, int least_unknowns = 0);

/// The unknowns that the wave needs, which may exceed the limit. Sharp bends and narrow gaps can
/// need more, which only the solve finds out.
int nystrom_unknowns(const SimpleScene& scene, double tolerance);

/// The largest normalised k at which `nystrom_unknowns` is within the limit, at any incidence.
double nystrom_largest_k(const SimpleScene& scene, double tolerance);

/// The same in the user's unit, rounded down to three digits for a message.
double nystrom_quoted_k(const SimpleScene& scene, double tolerance);

}  // namespace penumbra
