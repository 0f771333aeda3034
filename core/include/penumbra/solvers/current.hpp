#pragma once

#include <cmath>
#include <string>
#include <variant>
#include <vector>

#include "penumbra/math/numbers.hpp"

/// The stored form of a solution's boundary values. Read them with the functions of results.hpp.
namespace penumbra {

/// One flank of a partition-of-unity hat. Two neighbours that share a ramp sum to 1 across it.
struct Ramp {
  /// In the patch's coordinate. 0 is a sharp edge.
  double width = 0;
  /// Larger values gather the rise in the middle of the ramp.
  double steepness = 1;

  /// Rises smoothly from 0 at distance 0 from the patch's edge to 1 at distance `width`.
  double at(double distance) const {
    if (distance >= width || width == 0) return 1;
    if (distance <= 0) return 0;
    const double x = 2 * distance / width - 1;
    return (1 + std::erf(steepness * x / std::sqrt(1 - x * x))) / 2;
  }
  bool operator==(const Ramp&) const = default;
};

struct Window {
  Ramp rise;
  Ramp fall;

  bool operator==(const Window&) const = default;
};

/// What a patch's `begin`, `end`, `anchor` and ramps measure. On a `parameter` patch the basis
/// stands for η·|γ′|, which is smoother in t than η is. An `edge` coordinate is the parameter of
/// one smooth edge of an outline: in [0, 1] from its start, or in [−1, 0] back from its end, so
/// that it keeps its digits at both corners.
enum class Coordinate { parameter, arc_length, edge };

/// Which boundary value a patch stands for: η = ∂u/∂ν on the outer side, or u. On a screen, its
/// jump.
enum class Trace { current, field };

/// The factor e^{ikφ} of a patch: φ = α·γ or the distance from a point source, arc length, minus
/// arc length, or 0. On an `edge` patch, arc length counts from the start of the edge.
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
  int obstacle = 0;
  int edge = 0;
  Trace trace = Trace::current;
  /// Above 1, an `edge` patch ends at a corner, and its coordinate grows from there like v^power,
  /// where v runs from 0 to 1 with the local variable.
  int power = 1;
  /// On an `edge` patch, the basis of a current stands for η·(ds/du)/v^lead.
  int lead = 0;
  /// Whose path an `edge` patch with the incident phase follows. The scene's distinct plane waves
  /// count first, and then its point sources.
  int source = 0;

  std::size_t size() const { return static_cast<std::size_t>(degree) + 1; }
  bool operator==(const Patch&) const = default;
};

/// A direct sum of patches. Coefficients follow the patches in order.
using Space = std::vector<Patch>;

std::size_t dimension(const Space& space);

/// The unknown boundary values as a member of an approximation space.
struct Expansion {
  Space space;
  std::vector<Complex> coefficients;
};

/// η·|γ′| at t = 2πj/N, j = 0…N−1, for an even N. Trigonometric interpolation gives the rest.
struct NodalCurrent {
  std::vector<Complex> values;
};

/// The circle's exact current, which the scene alone determines.
struct CircleCurrent {};

/// A surface current in the scene's normalised frame.
using Current = std::variant<Expansion, NodalCurrent, CircleCurrent>;

}  // namespace penumbra
