#include "math/block_lu.hpp"

#include <algorithm>
#include <utility>

#include "math/block_order.hpp"
#include "math/parallel.hpp"

namespace penumbra {
namespace {

/// Multiply-adds that are worth waking other threads for, and a report of progress.
constexpr double shared_operations = 3e5;
constexpr double reported_operations = 2e7;

void invert_maxima(std::span<double> maxima) {
  for (double& value : maxima) value = value > 1e-300 ? 1 / value : 1;
}

}  // namespace

std::optional<BlockLu> BlockLu::plan(std::vector<std::size_t> sizes, const BlockPattern& pattern,
                                     double max_operations, double max_entries) {
  const std::optional<Elimination> elimination =
      plan_elimination(sizes, pattern, max_operations, max_entries);
  if (!elimination) return std::nullopt;

  BlockLu lu;
  lu.operations_ = elimination->operations;
  lu.entries_ = elimination->entries;
  lu.step_of_.resize(sizes.size());
  lu.rows_.resize(sizes.size());
  for (std::uint32_t step = 0; step < sizes.size(); ++step) {
    lu.step_of_[elimination->order[step]] = step;
    Row& row = lu.rows_[step];
    row.size = sizes[elimination->order[step]];
    row.padded_start = lu.padded_size_;
    lu.padded_size_ += SingleBlock::padded(row.size);
    lu.largest_size_ = std::max(lu.largest_size_, row.size);
    row.diagonal = row.columns.size();
    row.columns.push_back(step);
    for (const std::uint32_t later : elimination->later[step]) {
      row.columns.push_back(later);
      lu.rows_[later].columns.push_back(step);
    }
    row.blocks.resize(row.columns.size());
    row.magnitudes.resize(row.columns.size());
  }
  std::size_t start = 0;
  for (const std::uint32_t step : lu.step_of_) {
    lu.rows_[step].start = std::exchange(start, start + lu.rows_[step].size);
  }
  return lu;
}

void BlockLu::set(std::size_t i, std::size_t j, std::span<const Complex> entries) {
  Row& row = rows_[step_of_[i]];
  const std::size_t columns = rows_[step_of_[j]].size;
  const std::size_t position = position_in(row.columns, step_of_[j]);
  simd::Pack largest{};
  for (const Complex& entry : entries.first(row.size * columns)) {
    largest = simd::max(largest, simd::abs(simd::Pack{entry.real(), entry.imag()}));
  }
  const double magnitude = simd::largest(largest);
  row.magnitudes[position] = magnitude;
  row.blocks[position] =
      magnitude > 1e-300 ? SingleBlock(row.size, columns, entries, 1 / magnitude) : SingleBlock();
}

void BlockLu::equilibrate() {
  row_factors_.assign(padded_size_, 0);
  column_factors_.assign(padded_size_, 0);
  for (const Row& row : rows_) {
    double* factors = row_factors_.data() + row.padded_start;
    for (std::size_t b = 0; b < row.blocks.size(); ++b) {
      row.blocks[b].row_maxima(row.magnitudes[b], factors);
    }
    invert_maxima({factors, row.size});
    for (std::size_t b = 0; b < row.blocks.size(); ++b) {
      row.blocks[b].column_maxima(row.magnitudes[b], factors,
                                  column_factors_.data() + rows_[row.columns[b]].padded_start);
    }
  }
  invert_maxima(column_factors_);
  parallel_for(rows_.size(), [&](std::size_t step) {
    Row& row = rows_[step];
    for (std::size_t b = 0; b < row.blocks.size(); ++b) {
      row.blocks[b].scale(row.magnitudes[b], row_factors_.data() + row.padded_start,
                          column_factors_.data() + rows_[row.columns[b]].padded_start);
    }
    row.magnitudes = std::vector<double>();
  });
}

double BlockLu::eliminate(std::size_t step) {
  Row& pivot = rows_[step];
  SingleBlock& diagonal = pivot.blocks[pivot.diagonal];
  diagonal = diagonal.negated_inverse(pivot.size);
  diagonal.flush();
  const SingleBlock::Spread inverse(diagonal);
  const std::size_t first = pivot.diagonal + 1;
  std::size_t width = 0;
  for (std::size_t b = first; b < pivot.blocks.size(); ++b) {
    SingleBlock given = std::exchange(pivot.blocks[b], {});
    given.flush();
    inverse.multiply_add(given, pivot.blocks[b]);
    pivot.blocks[b].flush();
    width += rows_[pivot.columns[b]].size;
  }

  const auto update = [&](std::size_t later) {
    Row& row = rows_[pivot.columns[first + later]];
    std::size_t position = position_in(row.columns, step);
    row.blocks[position].flush();
    if (row.blocks[position].is_zero()) return;
    const SingleBlock::Spread left(row.blocks[position]);
    for (std::size_t b = first; b < pivot.blocks.size(); ++b) {
      if (row.columns[++position] != pivot.columns[b]) {
        position = position_in(row.columns, pivot.columns[b]);
      }
      left.multiply_add(pivot.blocks[b], row.blocks[position]);
    }
  };
  const double operations = static_cast<double>(pivot.size) * square(static_cast<double>(width));
  const std::size_t count = pivot.blocks.size() - first;
  if (operations > shared_operations) {
    parallel_for(count, update);
  } else {
    for (std::size_t later = 0; later < count; ++later) update(later);
  }
  return operations + static_cast<double>(pivot.size * pivot.size * (pivot.size + width));
}

void BlockLu::factor(const Progress& progress) {
  equilibrate();
  double done = 0;
  double next_report = 0;
  for (std::size_t step = 0; step < rows_.size(); ++step) {
    if (done >= next_report) {
      report(progress, "factoring", done / std::max(operations_, 1.0));
      next_report = done + reported_operations;
    }
    done += eliminate(step);
  }
}

void BlockLu::solve(std::span<Complex> x) const {
  std::vector<simd::ComplexPack> y(padded_size_ / simd::lanes);
  std::vector<simd::ComplexPack> sums(largest_size_);
  const auto value = [&](std::size_t at) {
    return Complex(y[at / simd::lanes].re[at % simd::lanes],
                   y[at / simd::lanes].im[at % simd::lanes]);
  };
  // Sets the row's part of y to start(r) plus the product of some of its blocks with y.
  const auto combine = [&](const Row& row, std::size_t from, std::size_t to, const auto& start) {
    for (std::size_t r = 0; r < row.size; ++r) {
      const Complex first = start(r);
      sums[r] = {simd::Pack{first.real(), 0}, simd::Pack{first.imag(), 0}};
    }
    for (std::size_t b = from; b < to; ++b) {
      row.blocks[b].multiply_add(y.data() + rows_[row.columns[b]].padded_start / simd::lanes,
                                 sums.data());
    }
    for (std::size_t r = 0; r < row.size; ++r) {
      simd::ComplexPack& pack = y[(row.padded_start + r) / simd::lanes];
      pack.re[r % simd::lanes] = simd::sum(sums[r].re);
      pack.im[r % simd::lanes] = simd::sum(sums[r].im);
    }
  };

  for (const Row& row : rows_) {
    combine(row, 0, row.diagonal,
            [&](std::size_t r) { return -row_factors_[row.padded_start + r] * x[row.start + r]; });
    combine(row, row.diagonal, row.diagonal + 1, [](std::size_t) { return Complex(); });
  }
  for (std::size_t step = rows_.size(); step-- > 0;) {
    const Row& row = rows_[step];
    combine(row, row.diagonal + 1, row.blocks.size(),
            [&](std::size_t r) { return value(row.padded_start + r); });
    for (std::size_t r = 0; r < row.size; ++r) {
      x[row.start + r] = column_factors_[row.padded_start + r] * value(row.padded_start + r);
    }
  }
}

}  // namespace penumbra
