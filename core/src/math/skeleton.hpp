#pragma once

#include <cstdint>

#include "math/dense.hpp"

namespace penumbra {

using Indices = std::vector<std::uint32_t>;

/// Some rows of a large system, as many of its columns, and the block in which they meet.
struct Cluster {
  Indices rows;
  Indices columns;
  Matrix own;
};

/// One step of recursive skeletonisation. A few of a cluster's rows and columns, its skeleton,
/// interpolate all that it exchanges with the rest of the system. The others then meet nothing
/// outside it, and are eliminated, which changes only the cluster's own block.
class SkeletonStep {
 public:
  /// Leaves the skeleton in `cluster`. `outward` holds its columns on a sample of the other rows,
  /// and `inward` the transpose of its rows on a sample of the other columns. Each sample is
  /// matched to about `tolerance` of its own size, which must be 1e-7 or more.
  SkeletonStep(Cluster& cluster, Matrix outward, Matrix inward, double tolerance);

  /// Turns the right-hand side y into the skeleton's, and begins the eliminated entries of x, which
  /// start at 0.
  void reduce(std::span<Complex> y, std::span<Complex> x) const;
  /// Given the skeleton's solution in x, completes the cluster's.
  void expand(std::span<Complex> x) const;

 private:
  Indices kept_rows_, gone_rows_, kept_columns_, gone_columns_;
  /// Outside the cluster, gone rows are `row_weights_` × kept ones, and gone columns are kept ones
  /// × `column_weights_`.
  Matrix row_weights_, column_weights_;
  /// With X for the block once that is taken off: X_gg⁻¹, X_kg and X_gg⁻¹X_gk.
  Matrix inverse_, feedback_, response_;
};

}  // namespace penumbra
