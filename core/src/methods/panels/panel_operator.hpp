#pragma once

#include "math/block_matrix.hpp"
#include "methods/panels/bounce_correction.hpp"
#include "methods/panels/preconditioner.hpp"

namespace penumbra {

/// The equations on one mesh as M⁻¹A, where A is stored between neighbours and applied by the fast
/// sums elsewhere, and M is the near-field preconditioner. In a small scene all panels are
/// neighbours, so that A is a dense matrix. It does not depend on the sources.
class PanelOperator {
 public:
  /// The discretisation must outlive it, and so must `bounces`, which may be null.
  PanelOperator(const Discretisation& space, BounceSystem* bounces, const Progress& progress);

  std::vector<Complex> apply(std::span<const Complex> x);
  void precondition(std::span<Complex> y) const;

 private:
  /// For each medium that has walls.
  std::vector<std::optional<FarInteractions>> far_;
  std::optional<BlockMatrix> near_;
  std::optional<BlockLu> factors_;
  std::optional<BounceCorrection> correction_;
};

}  // namespace penumbra
