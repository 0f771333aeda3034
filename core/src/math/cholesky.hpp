#pragma once

#include <cstddef>
#include <span>

namespace penumbra {

/// Where row i starts in a lower triangle that is stored by rows.
constexpr std::size_t row_start(std::size_t i) { return i * (i + 1) / 2; }

/// Solves a real symmetric positive definite system by Cholesky's method, in the storage of its
/// lower triangle and its right side. False if rounding has left the matrix indefinite.
bool solve_positive(std::span<double> triangle, std::span<double> x);

}  // namespace penumbra
