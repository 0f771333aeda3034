#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "penumbra/geometry/scene.hpp"
#include "penumbra/spaces/window.hpp"

namespace penumbra {

/// What a patch's `begin`, `end`, `anchor` and ramps measure. On a `parameter` patch the basis
/// stands for η·|γ′|, which is smoother in t than η is.
enum class Coordinate { parameter, arc_length };

/// The factor e^{ikφ} of a patch: φ = α·γ, arc length, minus arc length, or 0.
enum class Phase { incident, forward, backward, none };

/// P_n(u) for n = 0…d, or e^{iπnu} for n = −d/2…d/2.
enum class Basis { legendre, trigonometric };

/// One summand of an approximation space: the functions window · e^{ikφ} · basis(u) on an arc.
///
/// The local variable u runs over [−1, 1]. With v = (1 + u)/2 the coordinate is
///   anchor + (A + (B − A)v)·e^{growth·v},  A = begin − anchor,  B = (end − anchor)·e^{−growth}.
/// That is affine for growth = 0, and the paper's φ for growth = ±(ln k)/3 with the anchor at a
/// shadow boundary.
struct Patch {
  std::string name;
  Coordinate coordinate = Coordinate::parameter;
  /// begin < end ≤ begin + 2π. Either may lie outside [0, 2π).
  double begin = 0;
  double end = 0;
  double anchor = 0;
  double growth = 0;
  Phase phase = Phase::incident;
  Basis basis = Basis::legendre;
  int degree = 0;
  Window window;

  std::size_t size() const { return static_cast<std::size_t>(degree) + 1; }
  bool operator==(const Patch&) const = default;
};

/// A direct sum of patches. Coefficients follow the patches in order.
using Space = std::vector<Patch>;

std::size_t dimension(const Space& space);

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

PatchPoint patch_point(const Scene& scene, const Patch& patch, double u);

/// The local variable at a value of the patch's coordinate between `begin` and `end`.
double local_variable_at(const Patch& patch, double coordinate);

/// The local variable at curve parameter t (modulo 2π), if t lies in [begin, end).
std::optional<double> local_variable(const Curve& curve, const Patch& patch, double t);

/// basis(u) alone, into `patch.size()` values.
void local_basis(const Patch& patch, double u, std::span<Complex> values);

/// Every function of the patch at curve parameter t. False, and nothing written, off its support.
bool patch_values(const Scene& scene, const Patch& patch, double t, std::span<Complex> values);

/// Every function of the space at curve parameter t, into `dimension(space)` values.
void basis_values(const Scene& scene, const Space& space, double t, std::span<Complex> values);

}  // namespace penumbra
