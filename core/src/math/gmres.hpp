#pragma once

#include <functional>
#include <optional>

#include "math/dense.hpp"
#include "penumbra/progress.hpp"

namespace penumbra {

using LinearMap = std::function<std::vector<Complex>(std::span<const Complex>)>;

/// Solves Ax = b to |Ax − b| ≤ tolerance·|b| by GMRES without restarts, or returns nothing if
/// `max_iterations` do not suffice. The condition number is that of A on the Krylov space, which is
/// a lower bound.
std::optional<DenseSolution> gmres(const LinearMap& a, std::span<const Complex> b, double tolerance,
                                   std::size_t max_iterations, const Progress& progress = {},
                                   std::string_view stage = "solving");

}  // namespace penumbra
