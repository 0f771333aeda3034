#pragma once

#include "spaces/paper_space.hpp"

namespace penumbra {

/// The ξ′ that best suit the bends of the lit arc, for transitions that begin at the distances
/// `inner` from the shadow boundaries, and with an interval IL between them if `parted`.
///
/// A polynomial of degree d resolves a length ds/dθ ÷ d, where θ = arccos u. The junctions minimise
/// ∫ (κ ds/dθ)³ dθ over the lit intervals, which draws them to sharp bends.
Sides lit_junctions(const SimpleScene& scene, const Regions& regions, const Sides& inner,
                    bool parted);

}  // namespace penumbra
