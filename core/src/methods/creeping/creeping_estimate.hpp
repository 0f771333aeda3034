#pragma once

#include <array>
#include <vector>

#include "fields/current.hpp"
#include "methods/creeping/collocation.hpp"
#include "penumbra/solvers/solution.hpp"
#include "spaces/creeping_space.hpp"

namespace penumbra {

inline constexpr std::array<Phase, 2> creeping_phases{Phase::backward, Phase::forward};

/// The error of a solved system, and where it comes from. The parts are relative errors whose
/// squares add up to about the square of the larger estimate.
struct CreepingEstimate {
  RelativeErrors errors;
  /// From each member's residual.
  std::vector<double> of_member;
  /// From cutting off each family of `creeping_phases`.
  std::array<double, 2> of_front{};
};

/// `quadrature_error` is what a row may be wrong by, which no residual shows.
CreepingEstimate estimate_error(const SimpleScene& scene, const CreepingLayout& layout,
                                const Collocation& system, double quadrature_error);

/// By about how much the operator magnifies an error that the patch cannot represent.
double operator_gain(const SimpleScene& scene, const Patch& patch);

/// The part of the errors that rounding in phases of size k causes, whatever the space.
RelativeErrors rounding_errors(const SimpleScene& scene);

}  // namespace penumbra
