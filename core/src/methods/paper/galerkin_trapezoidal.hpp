#pragma once

#include "math/dense.hpp"
#include "operators/equation.hpp"
#include "penumbra/progress.hpp"
#include "spaces/patch.hpp"

namespace penumbra {

/// The nodes of the paper's quadrature: 12 a wavelength, or more where the curve or a short
/// interval needs them. Throws `too_large` when the solve would take more than a minute or so.
std::size_t trapezoidal_nodes(const SimpleScene& scene, const Space& space);

/// The Galerkin coefficients under the paper's quadrature, Kress's rule inside and the trapezoidal
/// rule outside, in O(k²) time and O(k) memory.
DenseSolution solve_trapezoidal(const SimpleScene& scene, const Space& space, Equation equation,
                                const Progress& progress = {});

}  // namespace penumbra
