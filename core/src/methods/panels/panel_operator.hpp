#pragma once

#include "math/block_matrix.hpp"
#include "methods/panels/preconditioner.hpp"

namespace penumbra {

/// The equations on one mesh, A, and their near-field preconditioner, M. A is stored between
/// neighbours and applied by the fast sums elsewhere. In a small scene all panels are neighbours,
/// so that it is a dense matrix. It does not depend on the sources.
class PanelOperator {
 public:
  /// The discretisation must outlive it. If a direct solver will see to the waves, M need only
  /// `smooth` what is left for that, and products will be few.
  PanelOperator(const Discretisation& space, bool smooth, const Progress& progress);

  std::vector<Complex> multiply(std::span<const Complex> x);
  /// Takes M⁻¹.
  void precondition(std::span<Complex> y) const { factors_->solve(y); }

  /// For each medium that has walls.
  std::span<const std::optional<FarInteractions>> far() const { return far_; }

 private:
  std::vector<std::optional<FarInteractions>> far_;
  std::optional<BlockMatrix> near_;
  std::optional<BlockLu> factors_;
};

}  // namespace penumbra
