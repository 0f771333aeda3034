#include "math/gram.hpp"

#include <array>

#include "math/long_vectors.hpp"
#include "math/simd.hpp"

namespace penumbra {
namespace {

/// The inner products, over the first rows, of columns i and i + 1 with columns j and j + 1. Entry
/// 2c + r is that of i + r with j + c. The last column stands in for one beyond it.
std::array<Complex, 4> pair_products(const Matrix& a, std::size_t i, std::size_t j,
                                     std::size_t rows) {
  const auto column = [&](std::size_t c) {
    return reinterpret_cast<const double*>(a.column(std::min(c, a.columns() - 1)).data());
  };
  const std::array<const double*, 2> left{column(i), column(i + 1)};
  const std::array<const double*, 2> right{column(j), column(j + 1)};
  // With x = (x₀, x₁) and y likewise, x̄y = (x₀y₀ + x₁y₁) + i(x₀y₁ − x₁y₀).
  std::array<simd::ComplexPack, 4> sums{};
  for (std::size_t row = 0; row < rows; ++row) {
#pragma GCC unroll 4
    for (std::size_t s = 0; s < 4; ++s) {
      const simd::Pack y = simd::load(right[s / 2] + 2 * row);
      sums[s] = sums[s] +
                simd::load(left[s % 2] + 2 * row) * simd::ComplexPack{y, simd::Pack{y[1], y[0]}};
    }
  }
  std::array<Complex, 4> products;
#pragma GCC unroll 4
  for (std::size_t s = 0; s < 4; ++s)
    products[s] = {simd::sum(sums[s].re), sums[s].im[0] - sums[s].im[1]};
  return products;
}

/// Calls visit(row, column, inner product) on and above the diagonal, two columns at a time. The
/// products run over `rows(first row of the pair)`.
template <class Rows, class Visit>
void for_upper_pairs(const Matrix& a, Rows rows, Visit visit) {
  for (std::size_t j = 0; j < a.columns(); j += 2) {
    for (std::size_t i = 0; i <= j; i += 2) {
      const std::array<Complex, 4> products = pair_products(a, i, j, rows(i));
      for (std::size_t s = 0; s < 4; ++s) {
        if (j + s / 2 < a.columns() && i + s % 2 <= j + s / 2)
          visit(i + s % 2, j + s / 2, products[s]);
      }
    }
  }
}

}  // namespace

Matrix upper_gram(const Matrix& a) {
  Matrix gram(a.columns(), a.columns());
  for_upper_pairs(
      a, [&](std::size_t) { return a.rows(); },
      [&](std::size_t i, std::size_t j, Complex product) { gram(i, j) = product; });
  return gram;
}

bool factor_gram(Matrix& upper) {
  bool positive = true;
  for_upper_pairs(
      upper, [](std::size_t i) { return i; },
      [&](std::size_t i, std::size_t j, Complex product) {
        Complex rest = upper(i, j) - product;
        if (i % 2 == 1) rest -= std::conj(upper(i - 1, i)) * upper(i - 1, j);
        positive = positive && (i < j || rest.real() > 0);
        upper(i, j) = !positive ? 1 : i < j ? rest / upper(i, i).real() : std::sqrt(rest.real());
      });
  return positive;
}

void solve_gram(const Matrix& factor, std::span<Complex> b) {
  std::vector<Complex> inverses(b.size());
  for (std::size_t j = 0; j < b.size(); ++j) {
    inverses[j] =
        std::conj(factor(j, j)) / (square(factor(j, j).real()) + square(factor(j, j).imag()));
    b[j] = (b[j] - inner_product(factor.column(j).first(j), b)) * std::conj(inverses[j]);
  }
  for (std::size_t j = b.size(); j-- > 0;) {
    b[j] *= inverses[j];
    add_multiple(-b[j], factor.column(j).first(j), b);
  }
}

double triangular_condition(const Matrix& factor) {
  const std::size_t size = factor.columns();
  const double norm = power_norm(size, [&](ComplexVector& x) {
    ComplexVector y(size);
    for (std::size_t j = 0; j < size; ++j) add_multiple(x[j], factor.column(j).first(j + 1), y);
    for (std::size_t j = 0; j < size; ++j) x[j] = inner_product(factor.column(j).first(j + 1), y);
  });
  return norm * power_norm(size, [&](ComplexVector& x) { solve_gram(factor, x); });
}

GramFactor::GramFactor(const Matrix& a, std::span<const double> damping) {
  for (const double shift : {1e-12, 1e-9}) {
    upper_ = upper_gram(a);
    scales_.clear();
    for (std::size_t j = 0; j < a.columns(); ++j) {
      scales_.push_back(1 / std::sqrt(upper_(j, j).real() + square(damping[j]) + 1e-300));
      for (std::size_t i = 0; i < j; ++i) upper_(i, j) *= scales_[i] * scales_[j];
      upper_(j, j) = 1 + shift;
    }
    if (factor_gram(upper_)) return;
  }
}

void GramFactor::solve(std::span<Complex> b) const {
  for (std::size_t j = 0; j < b.size(); ++j) b[j] *= scales_[j];
  solve_gram(upper_, b);
  for (std::size_t j = 0; j < b.size(); ++j) b[j] *= scales_[j];
}

}  // namespace penumbra
