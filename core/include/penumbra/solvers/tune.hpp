#pragma once

#include "penumbra/solvers/solution.hpp"

namespace penumbra {

struct Tuning {
  /// The problem as given, with optimised `parameters` that also serve every larger k.
  Problem problem;
  /// The wavenumber at which the errors were minimised, in the user's unit.
  double k = 0;
  /// Measured at that wavenumber.
  RelativeErrors before;
  RelativeErrors after;
  /// How many sets of parameters were tried.
  int trials = 0;
};

/// The paper's procedure for the parameters of its four spaces.
Tuning tune(const Problem& problem, const Progress& progress = {});

}  // namespace penumbra
