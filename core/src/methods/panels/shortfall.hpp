#pragma once

#include <string>

#include "methods/panels/panel_system.hpp"

namespace penumbra {

/// What is known of an answer that missed its tolerance.
struct Shortfall {
  double error = 0;
  /// The part of it that is due to the rounding of phases. In a shadow that is so many times
  /// fainter than the rest, it may weigh that much more.
  double rounding = 0;
  double shadow_depth = 1;
  /// The part that is due to the cores of metal corners.
  double cores = 0;
  double amplification = 1;
  /// As `NoiseResponse` has it.
  double detuning = 0;
  bool at_limit = false;
  /// The limit, if the iteration reached it.
  std::size_t trapped_steps = 0;

  /// Whether what no refinement lowers is past the tolerance, and explains the error.
  bool is_at_floor(double tolerance) const {
    return rounding + cores > tolerance &&
           std::fmin(error, 0.1) < 3 * (rounding * shadow_depth + cores);
  }
};

/// The cause, as a sentence. It names only what there is evidence for.
std::string cause_of(const Shortfall& shortfall, const Scene& scene, const MeshSolution& answer);

}  // namespace penumbra
