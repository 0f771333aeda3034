#pragma once

#include <memory>

#include "math/block_lu.hpp"
#include "methods/panels/operator_entries.hpp"

namespace penumbra {

/// The inverse of the equations on one mesh, to a few digits, by recursive skeletonisation. Its
/// cost does not depend on how long a wave is trapped, but grows like the cube of the number of
/// wavelengths. It serves every later mesh of the scene too.
class DirectSolver {
 public:
  /// What building one would cost, in products with the operator. Infinite if it would not fit.
  static double cost(const Discretisation& space);

  /// Null if it turns out not to fit. `far` has an entry for each medium.
  static std::unique_ptr<DirectSolver> build(const Discretisation& space,
                                             std::span<const std::optional<FarInteractions>> far,
                                             const Progress& progress);

  explicit DirectSolver(Discretisation space) : space_(std::move(space)) {}

  /// The unknowns on any mesh that answer a right-hand side there, which must be smooth on each
  /// panel.
  std::vector<Complex> solve(const Discretisation& mesh, std::span<const Complex> data) const;

 private:
  std::vector<Complex> solve_scaled(std::vector<Complex> y) const;
  /// Eliminates what it can of each cluster, whose panels are the groups.
  void compress(const OperatorEntries& entries, const std::vector<Indices>& groups,
                std::vector<Cluster>& clusters, const Progress& progress);
  void factor(const OperatorEntries& entries, std::vector<Cluster> clusters,
              const Progress& progress);

  Discretisation space_;
  std::vector<double> row_scales_, column_scales_;
  std::vector<std::optional<SkeletonStep>> steps_;
  /// What is left after the steps.
  Indices rows_, columns_;
  std::optional<BlockLu> factors_;
};

}  // namespace penumbra
