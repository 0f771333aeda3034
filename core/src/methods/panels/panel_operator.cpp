#include "methods/panels/panel_operator.hpp"

#include <algorithm>

#include "math/parallel.hpp"
#include "methods/panels/panel_block.hpp"

namespace penumbra {

PanelOperator::PanelOperator(const Discretisation& space, bool smooth, const Progress& progress)
    : far_(space.scene().media().size()) {
  PanelPairs bounding(far_.size());
  for (std::uint32_t panel = 0; panel < space.panels(); ++panel) {
    for (const WallSide& side : space.wall(panel).sides) bounding[side.medium].push_back(panel);
  }
  PanelPairs stored = close_pairs(space);
  NearFieldPlan plan = plan_preconditioner(space, stored, smooth);
  for (std::size_t medium = 0; medium < far_.size(); ++medium) {
    if (bounding[medium].empty()) continue;
    far_[medium].emplace(space, medium, std::move(bounding[medium]),
                         std::max(space.tolerance(), 1e-13), smooth ? 8 : FastSum::usual_products,
                         progress);
    far_[medium]->add_omitted(stored);
  }

  near_.emplace(space.block_sizes(), stored);
  const auto fill_row = [&](std::size_t i) {
    std::vector<std::uint32_t> sources = stored[i];
    sources.insert(sources.end(), plan.pairs[i].begin(), plan.pairs[i].end());
    sort_unique(sources);
    PanelBlock block;
    for (const std::uint32_t j : sources) {
      const bool factored = std::binary_search(plan.pairs[i].begin(), plan.pairs[i].end(), j);
      fill_block(space, far_, i, j, factored, block);
      if (factored) plan.factors.set(i, j, block.whole);
      if (std::binary_search(stored[i].begin(), stored[i].end(), j)) near_->set(i, j, block.rest);
    }
  };
  parallel_for(space.panels(), fill_row, [&](std::size_t done) {
    report(progress, "assembling", static_cast<double>(done) / static_cast<double>(space.panels()));
  });
  factors_ = std::move(plan.factors);
  factors_->factor(progress);
}

std::vector<Complex> PanelOperator::multiply(std::span<const Complex> x) {
  std::vector<Complex> y(x.size());
  near_->multiply_add(x, y);
  for (std::optional<FarInteractions>& medium : far_) {
    if (medium) medium->apply(x, y);
  }
  return y;
}

}  // namespace penumbra
