#pragma once

#include <span>

#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// Inverts a square matrix in place, with partial pivoting, whether it is stored by rows or by
/// columns. A pivot below `least_pivot` times the largest entry that it is chosen among is lifted,
/// so a singular matrix has a finite result.
void invert(std::span<Complex> entries, std::size_t size, double least_pivot);

}  // namespace penumbra
