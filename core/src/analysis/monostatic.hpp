#pragma once

#include <optional>

#include "methods/panels/panels.hpp"
#include "penumbra/solvers/sweep.hpp"

namespace penumbra {

/// Finds one scene's backscatter in one direction after another. Those that need `panels` share a
/// mesh, its operators and all that the iteration has learnt of them.
class Radar {
 public:
  Radar(Scene scene, SolverOptions options)
      : scene_(std::move(scene)), options_(std::move(options)) {}

  Backscatter look(double incidence_deg, const Progress& progress);

 private:
  Scene scene_;
  SolverOptions options_;
  std::optional<PanelSolver> panels_;
};

}  // namespace penumbra
