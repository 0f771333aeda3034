#pragma once

#include <optional>

#include "penumbra/solvers/solution.hpp"

namespace penumbra::sweep {

/// How far a solution is out, by tests that do not use its estimate. All are relative.
struct Findings {
  /// Against the series, or else a finer solve by `panels`, to at most a hundredth of the
  /// tolerance.
  RelativeErrors boundary;
  /// That reference's own estimate.
  double reference_error = 0;
  /// The largest difference from the reference, over its largest value.
  double far_field = 0;
  double near_field = 0;
  /// Green's identity with a source hidden behind each closed wall. Like the next, it is left out
  /// for a metal with corners, whose flux no rule in t can integrate.
  std::optional<double> hidden_source;
  /// Scattering and absorption against the optical theorem, if all sources are plane waves.
  std::optional<double> energy;
  /// The field at a receiver, against a solve with a source there.
  std::optional<double> reciprocity;
  /// The largest error of a reading over its stated bound and the reference's, which must be
  /// below 1.
  double reading = 0;
};

/// The reference's tolerance is at most `loosest`.
Findings judge(const Solution& solution, unsigned seed, bool with_reciprocity, double loosest = 1);

/// Where only `creeping` reaches: against its own finer solve, and by reciprocity.
Findings judge_at_any_wavenumber(const Solution& solution, unsigned seed);

}  // namespace penumbra::sweep
