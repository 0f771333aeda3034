#include "math/inverse.hpp"

#include <algorithm>
#include <utility>

#include "math/long_vectors.hpp"

namespace penumbra {
namespace {

double larger_part(Complex z) { return std::max(std::abs(z.real()), std::abs(z.imag())); }

}  // namespace

// Gauss–Jordan elimination: column k of the inverse replaces column k.
void invert(std::span<Complex> entries, std::size_t size, double least_pivot) {
  const auto row = [&](std::size_t r) { return entries.subspan(r * size, size); };
  std::vector<double> floors(size);
  for (std::size_t r = 0; r < size; ++r) {
    for (std::size_t c = 0; c < size; ++c)
      floors[c] = std::max(floors[c], least_pivot * larger_part(row(r)[c]));
  }
  std::vector<std::size_t> swapped_with(size);
  for (std::size_t k = 0; k < size; ++k) {
    std::size_t best = k;
    for (std::size_t r = k + 1; r < size; ++r) {
      if (larger_part(row(r)[k]) > larger_part(row(best)[k])) best = r;
    }
    swapped_with[k] = best;
    if (best != k) std::swap_ranges(row(k).begin(), row(k).end(), row(best).begin());
    const double floor = floors[k] > 0 ? floors[k] : least_pivot;
    const Complex pivot = std::exchange(row(k)[k], 1);
    const Complex inverse = larger_part(pivot) > floor ? 1.0 / pivot : 1 / floor;
    for (Complex& entry : row(k)) entry *= inverse;
    for (std::size_t r = 0; r < size; ++r) {
      if (r != k) add_multiple(-std::exchange(row(r)[k], 0), row(k), row(r));
    }
  }
  for (std::size_t k = size; k-- > 0;) {
    for (std::size_t r = 0; r < size; ++r) std::swap(row(r)[k], row(r)[swapped_with[k]]);
  }
}

}  // namespace penumbra
