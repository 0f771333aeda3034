#pragma once

#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// Solves by the problem's method. Throws `Error` for what is invalid or cannot be solved.
Solution solve(const Problem& problem, const Progress& progress = {});

}  // namespace penumbra
