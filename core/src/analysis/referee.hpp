#pragma once

#include <optional>

#include "penumbra/solvers/solution.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// `reference_for`, for a solution that has been checked and its scene.
Solution solve_reference(const Scene& scene, const Solution& solution, std::optional<Method> method,
                         const Progress& progress);

}  // namespace penumbra
