#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "math/simd.hpp"

namespace penumbra {

/// For each block row, its block columns in ascending order.
using BlockPattern = std::vector<std::vector<std::uint32_t>>;

/// A square sparse matrix of dense blocks.
class BlockMatrix {
 public:
  /// Block (i, j) is sizes[i] × sizes[j]. Entries start at 0.
  BlockMatrix(std::vector<std::size_t> sizes, BlockPattern pattern);

  /// Entries go by rows. Different block rows may be written from different threads.
  void set(std::size_t i, std::size_t j, std::span<const Complex> entries);

  /// y += Ax.
  void multiply_add(std::span<const Complex> x, std::span<Complex> y) const;

 private:
  /// The blocks of one block row side by side, as one dense matrix stored by rows.
  struct Strip {
    std::vector<std::uint32_t> first_columns;
    std::size_t packs_per_row = 0;
    std::vector<simd::ComplexPack> entries;
  };

  std::size_t first_column(std::size_t i, std::size_t j) const;
  void multiply_strip(std::size_t i, std::span<const Complex> x, std::span<Complex> y,
                      std::vector<simd::ComplexPack>& gathered) const;

  std::vector<std::size_t> sizes_;
  std::vector<std::size_t> starts_;
  BlockPattern pattern_;
  std::vector<Strip> strips_;
  /// Block rows from one of these to the next make a task that is worth a thread's while.
  std::vector<std::size_t> task_starts_;
};

/// Where `column` stands in an ascending row of a pattern. Throws if it is not there.
std::size_t position_in(std::span<const std::uint32_t> row, std::size_t column);

}  // namespace penumbra
