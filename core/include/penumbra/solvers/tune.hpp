#pragma once

#include "penumbra/solvers/solution.hpp"

namespace penumbra {

struct Tuning {
  /// The problem as given, with optimised `parameters` that also serve every larger k.
  Problem problem;
  /// The wavenumber at which the errors were minimised, in the user's unit.
  double k = 0;
  /// The Galerkin solution's errors, measured at that wavenumber. Where no reference is more
  /// accurate than the untuned solution, nothing is tried and these are its estimates.
  RelativeErrors before;
  RelativeErrors after;
  /// How many sets of parameters were tried.
  int trials = 0;
};

/// The paper's procedure for the parameters of its four spaces, starting from the problem's own.
/// Neither the global nor the shadow error grows, at the tuning wavenumber or at the problem's.
Tuning tune(const Problem& problem, const Progress& progress = {});

}  // namespace penumbra
