#pragma once

#include <optional>

#include "math/block_matrix.hpp"
#include "math/single_block.hpp"
#include "penumbra/progress.hpp"

namespace penumbra {

/// A preconditioner: sparse block LU in a fill-reducing order, with pivoting inside the diagonal
/// blocks. The factors are computed and stored in single precision, with rows and columns
/// equilibrated.
class BlockLu {
 public:
  /// The symbolic step, for a symmetric pattern that includes the diagonal. Returns nothing,
  /// quickly, if factoring would take over `max_operations` complex multiply-adds or the factors
  /// would have over `max_entries` entries, of 8 bytes each.
  static std::optional<BlockLu> plan(std::vector<std::size_t> sizes, const BlockPattern& pattern,
                                     double max_operations, double max_entries);

  /// Upper bounds: fill that has decayed to nothing is neither computed nor stored.
  double operations() const { return operations_; }
  double entries() const { return entries_; }

  /// As BlockMatrix::set, for blocks of the pattern. Those never set are zero.
  void set(std::size_t i, std::size_t j, std::span<const Complex> entries);

  /// Once, after every `set`. A tiny pivot is lifted, so a singular matrix has finite factors.
  void factor(const Progress& progress = {});

  /// In double precision, so that it is linear to rounding, as GMRES needs.
  void solve(std::span<Complex> x) const;

 private:
  /// A block row, numbered by its step of elimination. Once factored, it holds the Schur
  /// complement's blocks left of the diagonal, −D⁻¹ on it, and −D⁻¹ times those blocks to its
  /// right.
  struct Row {
    std::size_t size = 0;
    /// Of its unknowns in the caller's vector, and in one that is reordered and padded.
    std::size_t start = 0;
    std::size_t padded_start = 0;
    std::size_t diagonal = 0;
    std::vector<std::uint32_t> columns;
    std::vector<SingleBlock> blocks;
    /// Until equilibration, each block is stored divided by this, to keep it in range.
    std::vector<double> magnitudes;
  };

  BlockLu() = default;
  void equilibrate();
  /// Returns the multiply-adds that it took.
  double eliminate(std::size_t step);

  std::vector<std::uint32_t> step_of_;
  std::vector<Row> rows_;
  std::vector<double> row_factors_;
  std::vector<double> column_factors_;
  std::size_t padded_size_ = 0;
  std::size_t largest_size_ = 0;
  double operations_ = 0;
  double entries_ = 0;
};

}  // namespace penumbra
