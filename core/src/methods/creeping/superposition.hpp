#pragma once

#include <functional>

#include "methods/options.hpp"
#include "scene/scene.hpp"

namespace penumbra {

using SolveAlone = std::function<Solution(const Scene& lit, double tolerance)>;

/// Solves for each source alone, and adds the answers. Their patches do not meet in one system, so
/// the cost grows only with the number of sources.
Solution superpose(const Scene& scene, double tolerance, const SolveAlone& solve,
                   const Progress& progress);

}  // namespace penumbra
