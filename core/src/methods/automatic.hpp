#pragma once

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// `creeping` where it applies, and Nyström where that is cheaper or the scattering is not single.
/// Beyond both, it throws `too_large` naming the largest k that works, or returns its best answer
/// with `converged` false.
Solution solve_automatic(const SimpleScene& scene, const Problem& problem,
                         const Progress& progress = {});

}  // namespace penumbra
