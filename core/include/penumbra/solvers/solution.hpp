#pragma once

#include <optional>
#include <string>
#include <vector>

#include "penumbra/progress.hpp"
#include "penumbra/solvers/current.hpp"
#include "penumbra/solvers/problem.hpp"

namespace penumbra {

/// L² errors over the boundary and over the shadow region, each relative to η's norm there.
struct RelativeErrors {
  double global = 0;
  double shadow = 0;

  double worst() const { return global > shadow ? global : shadow; }
};

struct Solution {
  /// As given, with the defaults that the method used filled in.
  Problem problem;
  /// The method used, never `automatic`.
  Method method = Method::nystrom;
  int dofs = 0;
  RelativeErrors error_estimate;
  /// False when a tolerance was not met; a warning then says why.
  bool converged = true;
  std::vector<std::string> warnings;
  /// Of the linear system, where there is one.
  std::optional<double> condition_number;
  Current current;
};

}  // namespace penumbra
