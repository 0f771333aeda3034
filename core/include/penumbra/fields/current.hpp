#pragma once

#include <span>
#include <variant>
#include <vector>

#include "penumbra/progress.hpp"
#include "penumbra/spaces/patch.hpp"

namespace penumbra {

/// η as a member of an approximation space.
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

/// η at the curve's own parameters, in the normalised frame.
std::vector<Complex> evaluate(const Scene& scene, const Current& current, std::span<const double> t,
                              const Progress& progress = {});

/// The curve's parameters at which a member of the space may jump.
std::vector<double> patch_ends(const Curve& curve, const Space& space);

}  // namespace penumbra
