#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "penumbra/solvers/current.hpp"
#include "scene/simple_scene.hpp"

namespace penumbra {

/// The point of the boundary at a value of a patch's local variable.
struct PatchPoint {
  double t = 0;
  double dt_du = 0;
  CurvePoint curve;
  /// φ and dφ/dt.
  double phase = 0;
  double phase_slope = 0;
  /// The real factor that multiplies e^{ikφ}·basis(u): the window, over |γ′| where that applies.
  double envelope = 1;

  double ds_du() const { return dt_du * curve.speed(); }
};

PatchPoint patch_point(const SimpleScene& scene, const Patch& patch, double u);

/// The same wave, on an outline that runs the other way.
inline Phase reversed(Phase phase) {
  if (phase == Phase::forward) return Phase::backward;
  return phase == Phase::backward ? Phase::forward : phase;
}

/// The local variable at a value of the patch's coordinate between `begin` and `end`.
double local_variable_at(const Patch& patch, double coordinate);

/// The local variable at curve parameter t (modulo 2π), if t lies in [begin, end).
std::optional<double> local_variable(const Curve& curve, const Patch& patch, double t);

/// basis(u) alone, into `patch.size()` values.
void local_basis(const Patch& patch, double u, std::span<Complex> values);

/// Every function of the patch at curve parameter t. False, and nothing written, off its support.
bool patch_values(const SimpleScene& scene, const Patch& patch, double t,
                  std::span<Complex> values);

/// Every function of the space at curve parameter t, into `dimension(space)` values.
void basis_values(const SimpleScene& scene, const Space& space, double t,
                  std::span<Complex> values);

}  // namespace penumbra
