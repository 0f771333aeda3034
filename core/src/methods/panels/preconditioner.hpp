#pragma once

#include "math/block_lu.hpp"
#include "methods/panels/far_interactions.hpp"

namespace penumbra {

/// The pairs of panels, in a common medium, of which the target has a node close to the source.
PanelPairs close_pairs(const Discretisation& space);

/// The operator between neighbouring panels, to be factored. It tames the first-kind equations and
/// the corners, and leaves the iteration to count the bounces.
struct NearFieldPlan {
  PanelPairs pairs;
  BlockLu factors;
};

/// Reaches as far as a cost of a few products with the operator allows, or only as far as will
/// `smooth` the residual on each panel.
NearFieldPlan plan_preconditioner(const Discretisation& space, PanelPairs close, bool smooth);

}  // namespace penumbra
