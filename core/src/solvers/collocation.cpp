#include "collocation.hpp"

#include <algorithm>

#include "penumbra/math/dense.hpp"
#include "penumbra/math/gauss.hpp"
#include "penumbra/operators/equation.hpp"

namespace penumbra {
namespace {

/// The rows beyond the unknowns are what shows the residual.
int rows_for(const Patch& patch) {
  const int unknowns = patch.degree + 1;
  return unknowns + std::max(4, (2 * unknowns + 4) / 5);
}

}  // namespace

void Collocation::add(const Patch& patch, double tolerance, double gain) {
  Member member{patch, tolerance, gain, {}, {}};
  const QuadratureRule& rule = gauss_legendre(rows_for(patch));
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    const PatchPoint point = patch_point(scene_, patch, rule.nodes[i]);
    member.rows.push_back({{point.t, point.curve},
                           rule.weights[i] * point.ds_du(),
                           combined_field_data(scene_, point.curve),
                           {}});
  }
  members_.push_back(std::move(member));
  columns_.push_back({PatchQuadrature(scene_, patch, tolerance), {}});
  for (Columns& columns : columns_) columns.blocks.resize(members_.size());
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

void Collocation::assemble(const Progress& progress) {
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
  const DenseSolution solution = solve_least_squares(std::move(system), data);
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
