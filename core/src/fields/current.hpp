#pragma once

#include <span>
#include <variant>
#include <vector>

#include "penumbra/progress.hpp"
#include "spaces/patch.hpp"

namespace penumbra {

/// η at the curve's own parameters, in the normalised frame.
std::vector<Complex> evaluate(const SimpleScene& scene, const Current& current,
                              std::span<const double> t, const Progress& progress = {});

/// The curve's parameters at which a member of the space may jump.
std::vector<double> patch_ends(const Curve& curve, const Space& space);

}  // namespace penumbra
