#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// What a radar sees at one incidence.
struct Backscatter {
  /// The place in the list of incidences.
  std::size_t index = 0;
  /// u∞ back toward the source.
  Complex far_field;
  RelativeErrors error_estimate;
  bool converged = true;
  std::vector<std::string> warnings;
};

/// Solves for a plane wave at each incidence in turn, in place of the problem's own sources. Where
/// the method is `panels`, the directions share one operator and each other's work.
void monostatic_sweep(const Problem& problem, std::span<const double> incidences_deg,
                      const std::function<void(const Backscatter&)>& on_result,
                      const Progress& progress = {});

}  // namespace penumbra
