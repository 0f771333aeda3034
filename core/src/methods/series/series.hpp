#pragma once

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// The circle's exact solution, whose only error is rounding. Throws `unsupported` for any other
/// shape.
Solution solve_series(const SimpleScene& scene, const Problem& problem);

}  // namespace penumbra
