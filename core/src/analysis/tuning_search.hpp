#pragma once

#include <span>
#include <vector>

#include "analysis/tuning_probe.hpp"

namespace penumbra {

struct TuningPath {
  /// The parameters after each round that changed them, the best last.
  std::vector<SpaceParameters> rounds;
  int trials = 0;
};

/// The paper's search, from `probe.untuned()`: vary one parameter at a time against the local
/// error, halve the step, and repeat until the global error settles; then likewise the hats.
///
/// One k alone can fit the intervals to that k's creeping waves. If the result raises the errors at
/// the larger wavenumbers of `watched`, the search goes back and refuses each step that would.
TuningPath search_parameters(const TuningProbe& probe, std::span<const TuningProbe> watched,
                             const Progress& progress);

}  // namespace penumbra
