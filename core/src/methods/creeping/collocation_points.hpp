#pragma once

#include "math/gauss.hpp"
#include "spaces/patch.hpp"

/// Where to impose the equation on a `parameter` patch, as a rule in its local variable.
namespace penumbra {

/// Gauss points, each moved by up to a quarter of their spacing. On a regular grid a wave of
/// another phase can alias into a polynomial, and then leaves no residual.
QuadratureRule jittered_gauss(int n);

/// Jittered Gauss points, more than the patch has unknowns. The surplus is what shows the residual.
QuadratureRule own_points(const Patch& patch);

/// Cuts the boundary at every patch's ends. The patches on each arc take turns at the points of one
/// such rule, which has about twice as many as they have unknowns there. This is the share of
/// `space[index]`.
QuadratureRule interleaved_points(const Curve& curve, const Space& space, std::size_t index);

}  // namespace penumbra
