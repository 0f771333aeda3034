#pragma once

#include <functional>
#include <span>
#include <vector>

#include "penumbra/math/numbers.hpp"

/// Sums and products of complex vectors at the speed of memory. Those on several vectors share
/// long ones among the cores, with results that do not depend on the number of cores.
namespace penumbra {

using ComplexVector = std::vector<Complex>;

/// The entries of a vector that favours no direction.
inline Complex scattered_phase(std::size_t j) {
  return std::polar(1.0, std::fmod(square(static_cast<double>(j)), two_pi));
}

/// vᴴw, over the length of v.
Complex inner_product(std::span<const Complex> v, std::span<const Complex> w);
double euclidean_norm(std::span<const Complex> v);

/// The 2-norm of B by power iteration, to a few per cent, given x ↦ BᴴBx.
double power_norm(std::size_t size, const std::function<void(ComplexVector&)>& apply);

/// w += c·v, over the length of v.
void add_multiple(Complex c, std::span<const Complex> v, std::span<Complex> w);

/// w += Σ c[j]·vectors[j], over the length of c.
void add_combination(std::span<const Complex> c, std::span<const ComplexVector> vectors,
                     std::span<Complex> w);

/// One pass of modified Gram–Schmidt: takes from w its part along each of the orthonormal vectors,
/// and adds that part's size to `coordinates`.
void project_out(std::span<const ComplexVector> vectors, std::span<Complex> w,
                 std::span<Complex> coordinates);

/// Replaces the vectors by these combinations of them, which are no more in number, in place.
void recombine(std::vector<ComplexVector>& vectors, std::span<const ComplexVector> combinations);

}  // namespace penumbra
