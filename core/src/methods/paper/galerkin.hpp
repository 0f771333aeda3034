#pragma once

#include "fields/current.hpp"
#include "methods/options.hpp"
#include "spaces/paper_space.hpp"

namespace penumbra {

/// Whether the method is one of the four spaces of Ecevit and Eruslu (arXiv:1609.02216).
constexpr bool is_paper_space(Method method) {
  return method == Method::algebraic_cov || method == Method::trig_cov ||
         method == Method::algebraic || method == Method::trig;
}

/// The quadrature that the options ask for. Throws unless the equation has it.
Quadrature quadrature_of(const SolverOptions& options);

/// The space that the options ask for. Throws unless the method is one of the four.
SpaceDesign design_of(const SolverOptions& options);

/// With the degree, the parameters and the quadrature filled in.
SolverOptions with_paper_defaults(const SimpleScene& scene, SolverOptions options);

/// The Galerkin solution in one of the paper's spaces, as an `Expansion`. No tolerance applies, so
/// a poor answer gets a warning and stays `converged`.
Solution solve_galerkin(const SimpleScene& scene, const SolverOptions& options,
                        const Progress& progress = {});

}  // namespace penumbra
