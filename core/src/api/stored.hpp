#pragma once

#include <span>
#include <string>
#include <vector>

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// The scene of a solution that may have come from a file. Throws `invalid-input` unless its
/// current is one that a solver could have written.
SimpleScene checked_scene(const Solution& solution);

/// Throws unless the values are finite and within the limit on evaluation points.
void check_evaluation_points(const std::string& field, std::span<const double> values);

/// The user's parameters, checked, as the curve's.
std::vector<double> curve_parameters(const Frame& frame, std::span<const double> t);

}  // namespace penumbra
