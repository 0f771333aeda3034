#pragma once

#include <span>
#include <vector>

#include "fields/current.hpp"

namespace penumbra {

/// η at the curve's own parameters.
std::vector<Complex> interpolate(const SimpleScene& scene, const NodalCurrent& current,
                                 std::span<const double> t);

/// The same current, to rounding, on equal `parameter` patches without a phase.
Expansion to_expansion(const NodalCurrent& current);

}  // namespace penumbra
