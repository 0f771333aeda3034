#pragma once

#include <tuple>

#include "penumbra/error.hpp"
#include "penumbra/solvers/solution.hpp"

/// A `Problem` is a `Scene` and these options. Solvers see those two, and leave the `problem` of
/// their solution for the caller to fill in.
namespace penumbra {

/// Each is as `Problem` describes it.
struct SolverOptions {
  Method method = Method::automatic;
  double tolerance = 1e-6;
  std::vector<int> degrees{};
  int intervals = 6;
  int levels = 2;
  SpaceParameters parameters{};
  Equation equation = Equation::cfie;
  std::optional<Quadrature> quadrature{};
  /// Nyström takes at least so many.
  int least_unknowns = 0;
  /// Whether other incidences follow, which share the operators of `panels`.
  bool repeated = false;
};

inline SolverOptions options_of(const Problem& p) {
  return {p.method, p.tolerance,  p.degrees,  p.intervals,
          p.levels, p.parameters, p.equation, p.quadrature};
}

inline Problem with_options(Problem p, const SolverOptions& o) {
  std::tie(p.method, p.tolerance, p.degrees, p.intervals, p.levels, p.parameters, p.equation,
           p.quadrature) = std::tie(o.method, o.tolerance, o.degrees, o.intervals, o.levels,
                                    o.parameters, o.equation, o.quadrature);
  return p;
}

/// How each warning of a solve that has not converged begins. It ends without a stop.
inline std::string missed_tolerance(double tolerance, const RelativeErrors& errors) {
  return "The tolerance " + to_text(tolerance) + " was not met: the error is about " +
         to_text(errors.worst(), 2);
}

}  // namespace penumbra
