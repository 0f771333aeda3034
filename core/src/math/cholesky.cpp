#include "math/cholesky.hpp"

#include <array>
#include <cmath>

namespace penumbra {
namespace {

double dot_product(const double* a, const double* b, std::size_t count) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    for (std::size_t lane = 0; lane < 4; ++lane) sums[lane] += a[i + lane] * b[i + lane];
  }
  for (; i < count; ++i) sums[0] += a[i] * b[i];
  return sums[0] + sums[1] + sums[2] + sums[3];
}

}  // namespace

bool solve_positive(std::span<double> triangle, std::span<double> x) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    double* row = &triangle[row_start(i)];
    for (std::size_t j = 0; j < i; ++j) {
      const double* above = &triangle[row_start(j)];
      row[j] = (row[j] - dot_product(row, above, j)) / above[j];
    }
    const double pivot = row[i] - dot_product(row, row, i);
    if (!(pivot > 0)) return false;
    row[i] = std::sqrt(pivot);
    x[i] = (x[i] - dot_product(row, x.data(), i)) / row[i];
  }
  for (std::size_t i = x.size(); i-- > 0;) {
    const double* row = &triangle[row_start(i)];
    x[i] /= row[i];
    for (std::size_t j = 0; j < i; ++j) x[j] -= row[j] * x[i];
  }
  return true;
}

}  // namespace penumbra
