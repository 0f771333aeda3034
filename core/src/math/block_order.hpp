#pragma once

#include <optional>

#include "math/block_matrix.hpp"

namespace penumbra {

/// An order in which to eliminate the blocks of a symmetric pattern, and what it costs.
struct Elimination {
  std::vector<std::uint32_t> order;
  /// For each step, the later steps whose blocks it updates, ascending.
  BlockPattern later;
  /// Complex multiply-adds, and entries of both factors.
  double operations = 0;
  double entries = 0;
};

/// The cheapest of the given order, minimum degree and nested dissection; or nothing if each passes
/// a limit. The work is a small fraction of the lesser of that cost and the limit.
std::optional<Elimination> plan_elimination(std::span<const std::size_t> sizes,
                                            const BlockPattern& pattern, double max_operations,
                                            double max_entries);

}  // namespace penumbra
