#pragma once

#include <optional>

#include "fields/boundary_norm.hpp"
#include "math/grouped_least_squares.hpp"
#include "operators/edge_quadrature.hpp"
#include "operators/wall_equation.hpp"
#include "spaces/convex_space.hpp"
#include "spaces/wall_gains.hpp"

namespace penumbra {

/// The equation of one convex wall, imposed by weighted least squares at about twice as many points
/// of each arc as there are unknowns on it. Each block of the matrix is computed once.
class ConvexCollocation {
 public:
  struct Row {
    Place place;
    Site site;
    /// For `WallEquation::test`.
    double rate;
    /// Arc length.
    double weight;
    NormWeight norm;
    Gains gains;
    /// Turns a residual into its part of the error's norm. It multiplies the two values below.
    double scale;
    Complex data;
    Complex residual;
  };

  struct Arc {
    Span span;
    std::vector<Row> rows{};
    /// Empty while the rows are new.
    SplitRows entries{};
  };

  struct Member {
    WavePatch wave;
    /// The size that the wave was first expected to have.
    double expected = 0;
    /// What a wave of size 1 on it adds to the residual that is minimised.
    double damping = 0;
    /// Of its quadrature.
    double tolerance = 0;
    Currents currents = Currents::resolved;
    /// Empty while it is dormant.
    std::vector<Complex> coefficients{};
    /// Its first column in the arcs' entries. Reset it after any change to the patch or quadrature.
    std::optional<std::size_t> column{};
  };

  /// The wall must outlive it.
  ConvexCollocation(const ConvexWall& wall, const ConvexSpace& space);

  std::vector<Member>& members() { return members_; }
  const std::vector<Member>& members() const { return members_; }
  const std::vector<Arc>& arcs() const { return arcs_; }
  int unknowns() const;
  bool has_shadow() const { return has_shadow_; }
  /// The size of the unknown for a field of size 1.
  double unit() const { return unit_; }
  /// The size of u, or of η/k, for a coefficient of 1.
  double term_size(const WavePatch& wave) const;
  /// What a residual of size 1 at every row would add to the error's norm.
  double sensitivity() const;

  /// Makes s the end of an arc.
  void cut(int edge, double s);
  /// Gives each arc enough rows for the members that are awake.
  void place_rows();
  /// Fills in the coefficients and residuals, and returns the condition number.
  /// `whole` factorises all columns together, which is dearer but cannot stall. `goal` is the norm
  /// that the residual should fall to.
  double solve(bool whole, double goal, const Progress& progress);

 private:
  Row row_at(const Patch& arc, double u, double weight) const;
  /// On the arcs that are marked.
  void assemble(const Member& member, const std::vector<bool>& marked);
  /// In the order of their columns.
  std::vector<Member*> update_entries(const Progress& progress);
  std::vector<ColumnGroup> column_groups(bool whole) const;

  const ConvexWall& wall_;
  WallEquation equation_;
  bool has_shadow_;
  double unit_;
  /// The size of the equation's terms for a field of size 1.
  double row_unit_;
  std::vector<Arc> arcs_;
  std::vector<Member> members_;
};

}  // namespace penumbra
