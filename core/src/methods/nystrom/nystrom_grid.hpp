#pragma once

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"

namespace penumbra {

struct GridSolution {
  NodalCurrent current;
  RelativeErrors error;
  double condition_number = 0;
  /// By how much a resonance magnifies a fault, and how much the finer rule changes its size.
  double amplification = 1;
  double detuning = 0;
};

/// The Nyström solution on a given even number of nodes, with the linear system solved to the
/// relative residual `solver_tolerance`.
///
/// The error is computed, not bounded: a finer Kress rule gives the residual of the interpolated
/// solution, and a second solve turns that residual into the correction that it calls for.
GridSolution solve_on_grid(const SimpleScene& scene, Equation equation, std::size_t nodes,
                           double solver_tolerance, const Progress& progress = {});

}  // namespace penumbra
