#include "math/block_matrix.hpp"

#include <algorithm>
#include <utility>

#include "math/parallel.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

constexpr std::size_t packs_per_task = 16'384;

void put_lane(simd::ComplexPack* row, std::size_t column, Complex value) {
  row[column / simd::lanes].re[column % simd::lanes] = value.real();
  row[column / simd::lanes].im[column % simd::lanes] = value.imag();
}

template <std::size_t Rows>
void add_row_products(const simd::ComplexPack* a, const simd::ComplexPack* x, std::size_t packs,
                      Complex* y) {
  std::array<simd::ComplexPack, Rows> sums{};
  for (std::size_t c = 0; c < packs; ++c) {
#pragma GCC unroll 4
    for (std::size_t r = 0; r < Rows; ++r) sums[r] = sums[r] + a[r * packs + c] * x[c];
  }
#pragma GCC unroll 4
  for (std::size_t r = 0; r < Rows; ++r) {
    y[r] += Complex(simd::sum(sums[r].re), simd::sum(sums[r].im));
  }
}

}  // namespace

std::size_t position_in(std::span<const std::uint32_t> row, std::size_t column) {
  const auto found = std::lower_bound(row.begin(), row.end(), column);
  if (found == row.end() || *found != column) {
    throw Error(ErrorCode::internal, "", "A block lies outside its matrix's pattern.");
  }
  return static_cast<std::size_t>(found - row.begin());
}

BlockMatrix::BlockMatrix(std::vector<std::size_t> sizes, BlockPattern pattern)
    : sizes_(std::move(sizes)), starts_{0}, pattern_(std::move(pattern)), task_starts_{0} {
  strips_.resize(sizes_.size());
  std::size_t task_packs = 0;
  for (std::size_t i = 0; i < sizes_.size(); ++i) {
    starts_.push_back(starts_.back() + sizes_[i]);
    Strip& strip = strips_[i];
    strip.first_columns.reserve(pattern_[i].size());
    std::size_t width = 0;
    for (const std::uint32_t j : pattern_[i]) {
      strip.first_columns.push_back(static_cast<std::uint32_t>(width));
      width += sizes_[j];
    }
    strip.packs_per_row = (width + simd::lanes - 1) / simd::lanes;
    strip.entries.resize(sizes_[i] * strip.packs_per_row);
    task_packs += strip.entries.size();
    if (task_packs >= packs_per_task || i + 1 == sizes_.size()) {
      task_starts_.push_back(i + 1);
      task_packs = 0;
    }
  }
}

std::size_t BlockMatrix::first_column(std::size_t i, std::size_t j) const {
  return strips_[i].first_columns[position_in(pattern_[i], j)];
}

void BlockMatrix::set(std::size_t i, std::size_t j, std::span<const Complex> entries) {
  const std::size_t first = first_column(i, j);
  for (std::size_t r = 0; r < sizes_[i]; ++r) {
    simd::ComplexPack* row = &strips_[i].entries[r * strips_[i].packs_per_row];
    for (std::size_t c = 0; c < sizes_[j]; ++c)
      put_lane(row, first + c, entries[r * sizes_[j] + c]);
  }
}

void BlockMatrix::multiply_strip(std::size_t i, std::span<const Complex> x, std::span<Complex> y,
                                 std::vector<simd::ComplexPack>& gathered) const {
  const std::size_t packs = strips_[i].packs_per_row;
  if (packs == 0) return;
  gathered.resize(packs);
  gathered.back() = simd::ComplexPack{};
  std::size_t column = 0;
  for (const std::uint32_t j : pattern_[i]) {
    std::size_t from = starts_[j];
    const std::size_t end = starts_[j + 1];
    if (column % 2 == 1 && from < end) put_lane(gathered.data(), column++, x[from++]);
    for (; from + 1 < end; from += 2, column += 2) {
      gathered[column / 2] = {simd::Pack{x[from].real(), x[from + 1].real()},
                              simd::Pack{x[from].imag(), x[from + 1].imag()}};
    }
    if (from < end) put_lane(gathered.data(), column++, x[from]);
  }

  const simd::ComplexPack* a = strips_[i].entries.data();
  Complex* out = y.data() + starts_[i];
  std::size_t r = 0;
  for (; r + 4 <= sizes_[i]; r += 4) {
    add_row_products<4>(a + r * packs, gathered.data(), packs, out + r);
  }
  for (; r < sizes_[i]; ++r) add_row_products<1>(a + r * packs, gathered.data(), packs, out + r);
}

void BlockMatrix::multiply_add(std::span<const Complex> x, std::span<Complex> y) const {
  parallel_for(task_starts_.size() - 1, [&](std::size_t task) {
    std::vector<simd::ComplexPack> gathered;
    for (std::size_t i = task_starts_[task]; i < task_starts_[task + 1]; ++i) {
      multiply_strip(i, x, y, gathered);
    }
  });
}

}  // namespace penumbra
