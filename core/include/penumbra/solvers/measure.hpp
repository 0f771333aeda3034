#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// A solution of the same scattering problem that is accurate enough to judge `solution` by. Left
/// to choose, it takes the series for a circle, Nyström where that fits, and otherwise a tighter
/// `creeping` solve. `Method::automatic` takes whichever is quickest. A reference that is not
/// clearly the more accurate of the two has `converged` false, and a warning that says so.
Solution reference_for(const Solution& solution, std::optional<Method> method = {},
                       const Progress& progress = {});

/// Why errors measured against `reference` cannot be trusted, if its own error is not well below
/// them. Show it wherever they are shown.
std::optional<std::string> reference_warning(const RelativeErrors& measured,
                                             const Solution& reference);

/// The paper's two errors. Throws unless both solutions have the same shape, k and incidence.
RelativeErrors measure_error(const Solution& solution, const Solution& reference,
                             const Progress& progress = {});

/// |η̂ − η| at the user's parameters, over the root mean square of η on the boundary.
std::vector<double> pointwise_error(const Solution& solution, const Solution& reference,
                                    std::span<const double> t, const Progress& progress = {},
                                    std::size_t obstacle = 0);

}  // namespace penumbra
