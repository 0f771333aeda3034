#include "math/grouped_least_squares.hpp"

#include <algorithm>
#include <utility>

#include "math/gram.hpp"
#include "math/simd.hpp"

namespace penumbra {
namespace {

using simd::ComplexPack;
using Vector = std::vector<Complex>;

constexpr int max_gradient_steps = 150;
/// The iteration ends when steps in a row gain less than this part of the squared residual.
constexpr double negligible_gain = 1e-2;

/// One pass over A, which is what a step costs. For each row it forms y = b − Ax, with b = 0 if
/// that is empty, and then the same for the rows of the damping. Returns Aᴴy.
Vector residual_and_gradient(std::span<const SplitRows* const> a, std::span<const double> damping,
                             std::span<const Complex> b, const Vector& x, Vector& y) {
  const std::size_t packs = (x.size() + 1) / 2;
  std::vector<ComplexPack> packed(packs);
  std::vector<ComplexPack> sums(packs);
  for (std::size_t j = 0; j < x.size(); ++j) {
    packed[j / 2].re[j % 2] = x[j].real();
    packed[j / 2].im[j % 2] = x[j].imag();
  }
  y.clear();
  for (const SplitRows* block : a) {
    // Two rows at a time share the loads of x and of the sums.
    for (std::size_t first = 0; first < block->rows(); first += 2) {
      const std::size_t second = std::min(first + 1, block->rows() - 1);
      const double* upper = block->real(first);
      const double* lower = block->real(second);
      const std::size_t stride = block->stride();
      const auto entry = [stride](const double* row, std::size_t p) {
        return ComplexPack{simd::load(row + 2 * p), simd::load(row + stride + 2 * p)};
      };
      std::array<ComplexPack, 2> dots{};
      for (std::size_t p = 0; p < packs; ++p) {
        dots[0] = dots[0] + entry(upper, p) * packed[p];
        dots[1] = dots[1] + entry(lower, p) * packed[p];
      }
      std::array<ComplexPack, 2> factors{};
      for (std::size_t i = 0; i <= second - first; ++i) {
        y.push_back((b.empty() ? 0 : b[y.size()]) - simd::sum(dots[i]));
        factors[i] = simd::splat(std::conj(y.back()));
      }
      for (std::size_t p = 0; p < packs; ++p) {
        sums[p] = sums[p] + (entry(upper, p) * factors[0] + entry(lower, p) * factors[1]);
      }
    }
  }
  Vector gradient(x.size());
  for (std::size_t j = 0; j < x.size(); ++j) {
    y.push_back(-damping[j] * x[j]);
    gradient[j] = std::conj(simd::lane(sums[j / 2], j % 2)) + damping[j] * y.back();
  }
  return gradient;
}

double real_product(const Vector& x, const Vector& y) {
  double sum = 0;
  for (std::size_t j = 0; j < x.size(); ++j)
    sum += x[j].real() * y[j].real() + x[j].imag() * y[j].imag();
  return sum;
}

GramFactor factor_of(const ColumnGroup& group, std::span<const double> damping) {
  std::size_t rows = 0;
  for (const SplitRows* block : group.blocks) rows += block->rows();
  Matrix part(rows, group.columns.size());
  std::size_t first_row = 0;
  for (const SplitRows* block : group.blocks) {
    for (std::size_t j = 0; j < group.columns.size(); ++j) {
      for (std::size_t i = 0; i < block->rows(); ++i)
        part(first_row + i, j) = (*block)(i, group.columns[j]);
    }
    first_row += block->rows();
  }
  std::vector<double> own;
  for (const std::size_t column : group.columns) own.push_back(damping[column]);
  return {part, own};
}

}  // namespace

GroupedSolution solve_grouped(std::span<const SplitRows* const> a, std::span<const double> damping,
                              std::span<const ColumnGroup> groups, std::span<const Complex> b,
                              Vector guess, double goal) {
  GroupedSolution solution{std::move(guess), {}};
  std::vector<GramFactor> factors;
  const std::size_t columns = solution.x.size();
  for (const ColumnGroup& group : groups) {
    factors.push_back(factor_of(group, damping));
    solution.condition_number =
        std::max(solution.condition_number, factors.back().condition_number());
  }
  const auto preconditioned = [&](const Vector& values) {
    Vector sum(columns);
    for (std::size_t g = 0; g < groups.size(); ++g) {
      Vector part;
      for (const std::size_t column : groups[g].columns) part.push_back(values[column]);
      factors[g].solve(part);
      for (std::size_t j = 0; j < part.size(); ++j) sum[groups[g].columns[j]] += part[j];
    }
    return sum;
  };

  // The recurrences lose digits, so each cycle starts from the true residual and gains at most six.
  // Conjugate gradients can pause for a while, which is worth waiting for only above the goal.
  const auto patience = [&](double left) {
    return groups.size() == 1          ? 1
           : left > square(30 * goal)  ? 25
           : left > square(0.2 * goal) ? 4
                                       : 2;
  };
  Vector image;
  for (double previous = INFINITY, settled = 0;;) {
    Vector gradient = residual_and_gradient(a, damping, b, solution.x, solution.residual);
    const double start = real_product(solution.residual, solution.residual);
    if (!(start < 0.5 * previous) || start < settled) return solution;
    previous = start;
    Vector direction = preconditioned(gradient);
    double gain = real_product(gradient, direction);
    double left = start;
    for (int idle = 0, steps = 0;
         idle < patience(left) && gain > 0 && left > 1e-12 * start && steps < max_gradient_steps;
         ++steps) {
      const Vector change = residual_and_gradient(a, damping, {}, direction, image);
      const double step = gain / real_product(image, image);
      for (std::size_t j = 0; j < columns; ++j) {
        solution.x[j] += step * direction[j];
        gradient[j] += step * change[j];
      }
      left -= step * gain;
      idle = step * gain < negligible_gain * left ? idle + 1 : 0;
      const Vector next = preconditioned(gradient);
      const double last_gain = std::exchange(gain, real_product(gradient, next));
      for (std::size_t j = 0; j < columns; ++j)
        direction[j] = next[j] + gain / last_gain * direction[j];
    }
    // A cycle that came to rest below the goal needs only its residual confirmed.
    settled = left > 1e-10 * start ? std::min(1.2 * left, square(goal)) : 0;
  }
}

}  // namespace penumbra
