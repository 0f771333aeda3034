#include "math/single_block.hpp"

#include <algorithm>
#include <utility>

#include "math/inverse.hpp"

namespace penumbra {
namespace {

constexpr float least_entry = 1e-15F;
constexpr float greatest_entry = 1e15F;
/// Relative to its column. Single precision leaves nothing of a smaller pivot.
constexpr double least_pivot = 1e-7;

simd::Pack widen(single::Pack x, int first) {
  using Pair = float __attribute__((vector_size(8)));
  return __builtin_convertvector((Pair{x[first], x[first + 1]}), simd::Pack);
}

single::Pack narrow(simd::Pack low, simd::Pack high) {
  using Four = double __attribute__((vector_size(32)));
  return __builtin_convertvector((Four{low[0], low[1], high[0], high[1]}), single::Pack);
}

single::Pack larger_parts(const single::ComplexPack& z) {
  return single::max(single::max(z.re, -z.re), single::max(z.im, -z.im));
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
      top = single::max(top, larger_parts(packs_[r * width() + c]));
    }
    largest[r] = std::max(largest[r], factor * std::max({top[0], top[1], top[2], top[3]}));
  }
}

void SingleBlock::column_maxima(double factor, const double* row_factors, double* largest) const {
  const single::ComplexPack* pack = packs_.data();
  for (std::size_t r = 0; r < rows_; ++r) {
    for (std::size_t c = 0; c < columns_; c += single::lanes, ++pack) {
      const single::Pack size = larger_parts(*pack);
      for (const int half : {0, 2}) {
        simd::store(largest + c + half, simd::max(simd::load(largest + c + half),
                                                  factor * row_factors[r] * widen(size, half)));
      }
    }
  }
}

void SingleBlock::scale(double factor, const double* row_factors, const double* column_factors) {
  single::ComplexPack* pack = packs_.data();
  for (std::size_t r = 0; r < rows_; ++r) {
    for (std::size_t c = 0; c < columns_; c += single::lanes, ++pack) {
      const simd::Pack low = factor * row_factors[r] * simd::load(column_factors + c);
      const simd::Pack high = factor * row_factors[r] * simd::load(column_factors + c + 2);
      for (single::Pack* part : {&pack->re, &pack->im})
        *part = narrow(low * widen(*part, 0), high * widen(*part, 2));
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
  std::vector<Complex> a(size * size);
  for (std::size_t r = 0; r < rows_; ++r) {
    for (std::size_t c = 0; c < size; ++c) a[r * size + c] = at(r, c);
  }
  invert(a, size, least_pivot);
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
