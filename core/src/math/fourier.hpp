#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "penumbra/math/numbers.hpp"

/// Trigonometric polynomials. Samples stand at t = 2πj/N. Coefficients c_n stand in ascending order
/// of n, so that 2m + 1 of them, centred, run from n = −m to m.
namespace penumbra {

/// The least multiple of 4 from `at_least` on whose transforms are fast.
std::size_t fast_transform_size(std::size_t at_least);

/// The N + 1 centred coefficients of the interpolant of an even number N of samples.
std::vector<Complex> fourier_coefficients(std::span<const Complex> samples);

/// `count` samples of Σ c_n e^{int}, for centred coefficients.
std::vector<Complex> fourier_samples(std::span<const Complex> coefficients, std::size_t count);

/// Adds Σ_j coefficients[j]·e^{i(first_mode + j)t} to `sums` at each t, in a time that grows with
/// the sum of the two lengths and not their product. Phases keep full precision up to mode 2²⁶.
void add_fourier_sum(std::span<const Complex> coefficients, int first_mode,
                     std::span<const double> t, std::span<Complex> sums);

}  // namespace penumbra
