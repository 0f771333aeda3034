#pragma once

#include "math/skeleton.hpp"
#include "methods/panels/far_interactions.hpp"

namespace penumbra {

/// Any entries of the operator's matrix. Rows and columns are scaled so that unknowns of their
/// natural size, and the residuals that those leave, are about 1.
class OperatorEntries {
 public:
  /// `far` has an entry for each medium. Both must outlive this.
  OperatorEntries(const Discretisation& space, std::span<const std::optional<FarInteractions>> far,
                  const Progress& progress);

  Matrix at(const Indices& rows, const Indices& columns) const;

  std::size_t panel_of(std::size_t unknown) const { return panel_of_[unknown]; }
  const std::vector<double>& row_scales() const { return row_scales_; }
  const std::vector<double>& column_scales() const { return column_scales_; }

 private:
  /// Unknowns of one kind on one panel.
  struct Run {
    std::size_t panel;
    std::size_t which;
    /// Of each: its node, and its position in the list asked for.
    std::vector<std::array<std::uint32_t, 2>> members;
  };

  std::vector<Run> runs(const Indices& list) const;
  void add_point_sources(const Run& targets, const Run& sources, Matrix& entries) const;

  const Discretisation& space_;
  std::span<const std::optional<FarInteractions>> far_;
  PanelPairs close_;
  /// For each close pair, by rows.
  std::vector<std::vector<std::vector<Complex>>> blocks_;
  std::vector<std::uint32_t> panel_of_;
  std::vector<double> row_scales_, column_scales_;
};

}  // namespace penumbra
