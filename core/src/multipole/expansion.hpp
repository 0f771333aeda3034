#pragma once

#include "multipole/basis.hpp"
#include "multipole/sources.hpp"

/// Between points and expansions Σ Z_n(kρ)(a_n cos nθ + b_n sin nθ) about a centre. In both
/// functions `radial` is the kind of wave that is evaluated at the points: regular for points
/// within the basis's radius, and outgoing for points a box or more away.
namespace penumbra::multipole {

/// Adds the sources' field to an expansion in the waves of the other kind.
void add_to_expansion(const Basis& basis, Radial radial, Vec2 centre, const Sources& sources,
                      std::span<Term> terms);

/// Adds an expansion's values, its gradient or both to the targets.
void add_to_targets(const Basis& basis, Radial radial, Vec2 centre, std::span<const Term> terms,
                    const Targets& targets);

}  // namespace penumbra::multipole
