#pragma once

#include "methods/panels/far_interactions.hpp"

namespace penumbra {

/// The operator between two panels, by rows.
struct PanelBlock {
  std::vector<Complex> whole;
  /// Less what the fast sums carry.
  std::vector<Complex> rest;
};

/// `far` has an entry for each medium. Unless `whole` is wanted, only `rest` is right.
void fill_block(const Discretisation& space, std::span<const std::optional<FarInteractions>> far,
                std::size_t target, std::size_t source, bool wants_whole, PanelBlock& block);

}  // namespace penumbra
