#pragma once

#include <span>
#include <string>
#include <vector>

#include "fields/boundary_values.hpp"
#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// The scene of a solution that may have come from a file. Throws `invalid-input` unless its
/// current is one that a solver could have written.
Scene checked_scene(const Solution& solution);

/// Throws unless the values are finite and within the limit on evaluation points.
void check_evaluation_points(const std::string& field, std::span<const double> values);
/// The same for the fields x and y.
void check_evaluation_points(std::span<const Vec2> points);
void check_evaluation_count(const std::string& field, std::size_t count);

/// The user's parameters on one obstacle, checked. One that falls on a corner, where the current
/// may be infinite, is moved a millionth of a radian of the wave along the wall if `off_corners` is
/// set.
std::vector<WallPlace> checked_places(const Scene& scene, std::size_t obstacle,
                                      std::span<const double> t, bool off_corners);

}  // namespace penumbra
