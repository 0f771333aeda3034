#include "math/single_block.hpp"

#include <algorithm>
#include <utility>

#include "math/long_vectors.hpp"

namespace penumbra {
namespace {

constexpr float least_entry = 1e-15F;
constexpr float greatest_entry = 1e15F;
/// Relative to its column. Single precision leaves nothing of a smaller pivot.
constexpr double least_pivot = 1e-7;

double larger_part(Complex z) { return std::max(std::abs(z.real()), std::abs(z.imag())); }

simd::Pack widen(single::Pack x, int first) {
  using Pair = float __attribute__((vector_size(8)));
  return __builtin_convertvector((Pair{x[first], x[first + 1]}), simd::Pack);
}

/// A few rows of one pack's columns of a product, held in registers.
template <std::size_t Rows>
void add_product_tile(const single::ComplexPack* a, std::size_t inner, const single::ComplexPack* b,
                      std::size_t width, single::ComplexPack* c) {
  std::array<single::ComplexPack, Rows> sums{};
  for (std::size_t k = 0; k < inner; ++k) {
    const single::ComplexPack right = b[k * width];
#pragma GCC unroll 4
    for (std::size_t r = 0; r < Rows; ++r) {
      const single::ComplexPack& left = a[r * inner + k];
      sums[r].re += left.re * right.re - left.im * right.im;
      sums[r].im += left.re * right.im + left.im * right.re;
    }
  }
#pragma GCC unroll 4
  for (std::size_t r = 0; r < Rows; ++r) {
    c[r * width].re += sums[r].re;
    c[r * width].im += sums[r].im;
  }
}

}  // namespace

SingleBlock::SingleBlock(std::size_t rows, std::size_t columns, std::span<const Complex> entries,
                         double factor)
    : rows_(static_cast<std::uint32_t>(rows)),
      columns_(static_cast<std::uint32_t>(columns)),
      packs_(rows * width()) {
  for (std::size_t r = 0; r < rows; ++r) {
    for (std::size_t c = 0; c < columns; ++c) put(r, c, factor * entries[r * columns + c]);
  }
}

Complex SingleBlock::at(std::size_t row, std::size_t column) const {
  const single::ComplexPack& pack = packs_[row * width() + column / single::lanes];
  return {pack.re[column % single::lanes], pack.im[column % single::lanes]};
}

void SingleBlock::put(std::size_t row, std::size_t column, Complex value) {
  single::ComplexPack& pack = packs_[row * width() + column / single::lanes];
  pack.re[column % single::lanes] = static_cast<float>(value.real());
  pack.im[column % single::lanes] = static_cast<float>(value.imag());
}

void SingleBlock::row_maxima(double factor, double* largest) const {
  for (std::size_t r = 0; r < rows_; ++r) {
    single::Pack top{};
    for (std::size_t c = 0; c < width(); ++c) {
      const single::ComplexPack& pack = packs_[r * width() + c];
      top = single::max(
          top, single::max(single::max(pack.re, -pack.re), single::max(pack.im, -pack.im)));
    }
    largest[r] = std::max(largest[r], factor * std::max({top[0], top[1], top[2], top[3]}));
  }
}

void SingleBlock::column_maxima(double factor, const double* row_factors, double* largest) const {
  for (std::size_t r = 0; r < rows_; ++r) {
    for (std::size_t c = 0; c < columns_; ++c) {
      largest[c] = std::max(largest[c], factor * row_factors[r] * larger_part(at(r, c)));
    }
  }
}

void SingleBlock::scale(double factor, const double* row_factors, const double* column_factors) {
  for (std::size_t r = 0; r < rows_; ++r) {
    for (std::size_t c = 0; c < columns_; ++c) {
      put(r, c, factor * row_factors[r] * column_factors[c] * at(r, c));
    }
  }
}

void SingleBlock::flush() {
  single::Bits any{};
  const auto clear = [&](single::Pack& x) {
    const single::Pack size = single::max(x, -x);
    const single::Bits kept = (size > least_entry) & (size < greatest_entry);
    x = single::from_bits(single::bits(x) & kept);
    any |= kept;
  };
  for (single::ComplexPack& pack : packs_) {
    clear(pack.re);
    clear(pack.im);
  }
  if ((any[0] | any[1] | any[2] | any[3]) == 0) *this = SingleBlock();
}

SingleBlock SingleBlock::negated_inverse(std::size_t size) const {
  // Gauss–Jordan elimination in place: column k of the inverse replaces column k.
  std::vector<Complex> a(size * size);
  std::vector<double> floors(size);
  for (std::size_t r = 0; r < rows_; ++r) {
    for (std::size_t c = 0; c < size; ++c) {
      a[r * size + c] = at(r, c);
      floors[c] = std::max(floors[c], least_pivot * larger_part(at(r, c)));
    }
  }
  const auto row = [&](std::size_t r) { return std::span(a).subspan(r * size, size); };
  std::vector<std::size_t> swapped_with(size);
  for (std::size_t k = 0; k < size; ++k) {
    std::size_t best = k;
    for (std::size_t r = k + 1; r < size; ++r) {
      if (std::norm(row(r)[k]) > std::norm(row(best)[k])) best = r;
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
  return {size, size, a, -1};
}

SingleBlock::Spread::Spread(const SingleBlock& block)
    : rows_(block.rows_), columns_(block.columns_) {
  entries_.reserve(rows_ * columns_);
  for (std::size_t r = 0; r < rows_; ++r) {
    for (std::size_t c = 0; c < columns_; ++c) {
      const Complex entry = block.at(r, c);
      entries_.push_back({single::splat(entry.real()), single::splat(entry.imag())});
    }
  }
}

void SingleBlock::Spread::multiply_add(const SingleBlock& right, SingleBlock& sum) const {
  if (entries_.empty() || right.is_zero()) return;
  const std::size_t width = right.width();
  if (sum.is_zero()) {
    sum.rows_ = static_cast<std::uint32_t>(rows_);
    sum.columns_ = right.columns_;
    sum.packs_.resize(rows_ * width);
  }
  for (std::size_t r = 0; r < rows_;) {
    const std::size_t rows = rows_ - r >= 4 ? 4 : (rows_ - r >= 2 ? 2 : 1);
    for (std::size_t c = 0; c < width; ++c) {
      const single::ComplexPack* a = &entries_[r * columns_];
      single::ComplexPack* to = &sum.packs_[r * width + c];
      if (rows == 4) add_product_tile<4>(a, columns_, &right.packs_[c], width, to);
      if (rows == 2) add_product_tile<2>(a, columns_, &right.packs_[c], width, to);
      if (rows == 1) add_product_tile<1>(a, columns_, &right.packs_[c], width, to);
    }
    r += rows;
  }
}

void SingleBlock::multiply_add(const simd::ComplexPack* x, simd::ComplexPack* sums) const {
  const std::size_t packs = width();
  const single::ComplexPack* a = packs_.data();
  for (std::size_t r = 0; r < rows_; ++r) {
    simd::ComplexPack sum = sums[r];
    for (std::size_t c = 0; c < packs; ++c, ++a) {
      sum = sum + (simd::ComplexPack{widen(a->re, 0), widen(a->im, 0)} * x[2 * c] +
                   simd::ComplexPack{widen(a->re, 2), widen(a->im, 2)} * x[2 * c + 1]);
    }
    sums[r] = sum;
  }
}

}  // namespace penumbra
