#pragma once

#include "methods/panels/discretisation.hpp"

/// At a metal's corner, grading would have to go on to 1e-50 and beyond. Instead the panels of the
/// corner's core radiate as any other, but hold no integral equation: each continues the constant
/// and the multiple of r^λ that its outer neighbour has. That lets the corner's wave run in without
/// a reflection, at a cost that does not depend on λ.
namespace penumbra {

/// Adds the rows of a panel of a core, in the block of its own unknowns or of its neighbour's.
void add_core_rows(const Discretisation& space, std::size_t target, std::size_t source,
                   std::span<Complex> block);

/// The relative size of what the cores leave out, or 0 if there is none.
double core_error(const Scene& scene, const Space& mesh);

/// Throws `unsupported` for a corner at which the problem has no solution.
void refuse_critical_corners(const Scene& scene);

}  // namespace penumbra
