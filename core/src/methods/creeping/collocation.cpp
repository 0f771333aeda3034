#include "methods/creeping/collocation.hpp"

#include <algorithm>

#include "math/dense.hpp"
#include "methods/creeping/collocation_points.hpp"
#include "operators/equation.hpp"

namespace penumbra {
namespace {

/// Overlapping patches that are short beside the wavelength span nearly the same functions, which
/// shows as a condition number above this.
constexpr double nearly_dependent = 300;

}  // namespace

void Collocation::add(const Patch& patch, double tolerance, double gain) {
  members_.push_back({patch, tolerance, gain, {}, {}, {}});
  columns_.push_back({quadrature_for(members_.back()), {}});
  for (Columns& columns : columns_) columns.blocks.resize(members_.size());
}

PatchQuadrature Collocation::quadrature_for(const Member& member) const {
  return guarded_tolerance_
             ? PatchQuadrature(scene_, member.patch, *guarded_tolerance_, Currents::any)
             : PatchQuadrature(scene_, member.patch, member.tolerance);
}

void Collocation::guard() {
  double tolerance = 1;
  for (const Member& member : members_) tolerance = std::min(tolerance, member.tolerance / 10);
  guarded_tolerance_ = std::max(tolerance, 1e-16 * (10 + scene_.k()));
  for (std::size_t j = 0; j < members_.size(); ++j) {
    columns_[j] = {quadrature_for(members_[j]), std::vector<std::vector<Complex>>(members_.size())};
  }
}

void Collocation::remove(std::size_t index) {
  const auto offset = static_cast<std::ptrdiff_t>(index);
  members_.erase(members_.begin() + offset);
  columns_.erase(columns_.begin() + offset);
  for (Columns& columns : columns_) columns.blocks.erase(columns.blocks.begin() + offset);
}

std::size_t Collocation::unknowns() const {
  std::size_t total = 0;
  for (const Member& member : members_) total += member.patch.size();
  return total;
}

void Collocation::place_rows() {
  Space space;
  for (const Member& member : members_) space.push_back(member.patch);
  for (std::size_t i = 0; i < members_.size(); ++i) {
    Member& member = members_[i];
    const QuadratureRule rule = guarded_tolerance_ ? interleaved_points(scene_.curve(), space, i)
                                                   : own_points(member.patch);
    if (rule.nodes == member.nodes) continue;
    member.nodes = rule.nodes;
    member.rows.clear();
    for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
      const PatchPoint point = patch_point(scene_, member.patch, rule.nodes[n]);
      member.rows.push_back({{point.t, point.curve},
                             rule.weights[n] * point.ds_du(),
                             combined_field_data(scene_, point.curve),
                             {}});
    }
    for (Columns& columns : columns_) columns.blocks[i].clear();
  }
}

void Collocation::assemble(const Progress& progress) {
  place_rows();
  for (std::size_t j = 0; j < members_.size(); ++j) {
    report(progress, "assembling", static_cast<double>(j) / static_cast<double>(members_.size()));
    const std::size_t width = members_[j].patch.size();
    for (std::size_t i = 0; i < members_.size(); ++i) {
      std::vector<Complex>& block = columns_[j].blocks[i];
      if (!block.empty()) continue;
      block.resize(members_[i].rows.size() * width);
      std::span<Complex> rest = block;
      for (const Row& row : members_[i].rows) {
        columns_[j].quadrature.combined_field(row.point, rest);
        rest = rest.subspan(width);
      }
    }
  }
}

double Collocation::solve(const Progress& progress) {
  assemble(progress);

  std::vector<double> scales;
  std::vector<Complex> data;
  for (const Member& member : members_) {
    for (const Row& row : member.rows) {
      scales.push_back(std::sqrt(row.weight) / member.gain);
      data.push_back(scales.back() * row.data);
    }
  }
  Matrix system(data.size(), unknowns());
  std::size_t first_column = 0;
  for (std::size_t j = 0; j < members_.size(); ++j) {
    const std::size_t width = members_[j].patch.size();
    std::size_t row = 0;
    for (const std::vector<Complex>& block : columns_[j].blocks) {
      for (std::size_t start = 0; start < block.size(); start += width, ++row) {
        for (std::size_t n = 0; n < width; ++n) {
          system(row, first_column + n) = scales[row] * block[start + n];
        }
      }
    }
    first_column += width;
  }

  report(progress, "solving", 0);
  const DenseSolution solution =
      solve_least_squares(std::move(system), data, 10 * guarded_tolerance_.value_or(1e-14));
  if (solution.condition_number > nearly_dependent && !guarded_tolerance_) {
    guard();
    return solve(progress);
  }
  std::span<const Complex> rest = solution.x;
  for (Member& member : members_) {
    const std::span<const Complex> own = rest.first(member.patch.size());
    member.coefficients.assign(own.begin(), own.end());
    rest = rest.subspan(own.size());
  }
  update_residuals();
  return solution.condition_number;
}

void Collocation::update_residuals() {
  for (std::size_t i = 0; i < members_.size(); ++i) {
    for (Row& row : members_[i].rows) row.residual = row.data;
    for (std::size_t j = 0; j < members_.size(); ++j) {
      const Complex* entry = columns_[j].blocks[i].data();
      for (Row& row : members_[i].rows) {
        for (const Complex coefficient : members_[j].coefficients) {
          row.residual -= *entry++ * coefficient;
        }
      }
    }
  }
}

}  // namespace penumbra
