#pragma once

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"
#include "spaces/paper_space.hpp"

namespace penumbra {

/// Whether the method is one of the four spaces of Ecevit and Eruslu (arXiv:1609.02216).
constexpr bool is_paper_space(Method method) {
  return method == Method::algebraic_cov || method == Method::trig_cov ||
         method == Method::algebraic || method == Method::trig;
}

/// The quadrature that a problem asks for. Throws unless its equation has it.
Quadrature quadrature_of(const Problem& problem);

/// The space that a problem asks for. Throws unless its method is one of the four.
SpaceDesign design_of(const Problem& problem);

/// The Galerkin solution in one of the paper's spaces, as an `Expansion`. `scene` is the problem's.
/// The solution's problem has its degree, parameters and quadrature filled in, and solving it again
/// gives the same result. No tolerance applies, so a poor answer gets a warning and stays
/// `converged`.
Solution solve_galerkin(const SimpleScene& scene, const Problem& problem,
                        const Progress& progress = {});

}  // namespace penumbra
