#pragma once

#include <optional>
#include <vector>

#include "operators/patch_quadrature.hpp"
#include "penumbra/progress.hpp"

namespace penumbra {

/// The combined-field equation imposed by weighted least squares at more points of each patch
/// than the patch has unknowns. Patches come and go; each block of the matrix is computed once.
class Collocation {
 public:
  struct Row {
    BoundaryPoint point;
    /// Arc length.
    double weight;
    Complex data;
    Complex residual;
  };

  struct Member {
    Patch patch;
    /// The patch's quadrature tolerance.
    double tolerance;
    /// Roughly by how much the operator magnifies an error on this patch. It divides the rows.
    double gain;
    /// The local variable at each row.
    std::vector<double> nodes;
    std::vector<Row> rows;
    std::vector<Complex> coefficients;
  };

  explicit Collocation(const SimpleScene& scene) : scene_(scene) {}

  void add(const Patch& patch, double tolerance, double gain);
  /// Keeps the order of the others.
  void remove(std::size_t index);

  /// Fills in every member's coefficients and residuals, and returns the condition number.
  double solve(const Progress& progress);

  const std::vector<Member>& members() const { return members_; }
  std::size_t unknowns() const;

 private:
  /// One member's columns, as a block for each member's rows, stored by rows. Empty until needed.
  struct Columns {
    PatchQuadrature quadrature;
    std::vector<std::vector<Complex>> blocks;
  };

  /// Nearly dependent patches can cancel everywhere except between two of their ends, and their
  /// large coefficients magnify the quadrature's error. From this call on, rows respect every
  /// patch's ends, every column is accurate, and the solve drops what that accuracy cannot support.
  void guard();
  PatchQuadrature quadrature_for(const Member& member) const;
  void place_rows();
  void assemble(const Progress& progress);
  void update_residuals();

  const SimpleScene& scene_;
  std::vector<Member> members_;
  std::vector<Columns> columns_;
  /// The quadrature tolerance of every patch, once `guard` has been called.
  std::optional<double> guarded_tolerance_;
};

}  // namespace penumbra
