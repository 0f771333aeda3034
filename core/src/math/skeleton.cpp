#include "math/skeleton.hpp"

#include <algorithm>
#include <numeric>

#include "math/gram.hpp"
#include "math/inverse.hpp"
#include "math/long_vectors.hpp"

namespace penumbra {
namespace {

/// A sample that is weaker than this, as across a lossy medium, needs fewer digits.
constexpr double least_sample = 1e-3;

/// Chooses, one by one, the columns of a matrix that span the others best, by Cholesky's method
/// with pivoting on its Gram matrix.
class ColumnChoice {
 public:
  ColumnChoice(Matrix samples, double tolerance) : order_(samples.columns()) {
    std::vector<double> scales(samples.rows());
    for (std::size_t j = 0; j < samples.columns(); ++j) {
      for (std::size_t i = 0; i < scales.size(); ++i)
        scales[i] += square(samples(i, j).real()) + square(samples(i, j).imag());
    }
    for (double& scale : scales) scale = 1 / std::max(std::sqrt(scale), least_sample);
    for (std::size_t j = 0; j < samples.columns(); ++j) {
      for (std::size_t i = 0; i < scales.size(); ++i) samples(i, j) *= scales[i];
    }
    gram_ = upper_gram(samples);
    std::iota(order_.begin(), order_.end(), 0);
    enough_ = square(tolerance) * static_cast<double>(samples.rows() + 1) /
              static_cast<double>(samples.columns());
    // The shift keeps the weights bounded if more columns are taken than are needed.
    for (const std::uint32_t j : order_) left_.push_back(gram_(j, j).real() + enough_ / 100);
  }

  const Indices& order() const { return order_; }
  std::size_t chosen() const { return factor_.size(); }
  bool suffices() { return chosen() == order_.size() || !(left_[*best()] > enough_); }

  void choose() {
    std::iter_swap(&order_[chosen()], best());
    const std::size_t pivot = order_[chosen()];
    ComplexVector row(order_.size());
    for (std::size_t j = 0; j < row.size(); ++j)
      row[j] = j >= pivot ? gram_(pivot, j) : std::conj(gram_(j, pivot));
    ComplexVector shares;
    for (const ComplexVector& earlier : factor_) shares.push_back(-std::conj(earlier[pivot]));
    add_combination(shares, factor_, row);
    const double size = std::sqrt(std::max(left_[pivot], enough_ / 100));
    for (std::size_t j = 0; j < row.size(); ++j) {
      row[j] *= 1 / size;
      left_[j] -= square(row[j].real()) + square(row[j].imag());
    }
    row[pivot] = size;
    factor_.push_back(std::move(row));
  }

  /// The transpose of W, where the columns that are left are the chosen ones × W.
  Matrix weights() const {
    Matrix w(order_.size() - chosen(), chosen());
    for (std::size_t i = chosen(); i-- > 0;) {
      const ComplexVector& row = factor_[i];
      for (std::size_t j = 0; j < w.rows(); ++j) w(j, i) = row[order_[chosen() + j]];
      for (std::size_t later = i + 1; later < chosen(); ++later)
        add_multiple(-row[order_[later]], w.column(later), w.column(i));
      for (Complex& weight : w.column(i)) weight /= row[order_[i]].real();
    }
    return w;
  }

 private:
  std::uint32_t* best() {
    return std::max_element(order_.data() + chosen(), order_.data() + order_.size(),
                            [&](std::uint32_t a, std::uint32_t b) { return left_[a] < left_[b]; });
  }

  /// The chosen ones first.
  Indices order_;
  Matrix gram_;
  /// The squared distance of each column from the span of the chosen ones, and what will do.
  std::vector<double> left_;
  double enough_;
  std::vector<ComplexVector> factor_;
};

using Part = std::span<const std::uint32_t>;

Matrix submatrix(const Matrix& a, Part rows, Part columns) {
  Matrix part(rows.size(), columns.size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    for (std::size_t i = 0; i < rows.size(); ++i) part(i, j) = a(rows[i], columns[j]);
  }
  return part;
}

Indices picked(const Indices& list, Part positions) {
  Indices part;
  for (const std::uint32_t position : positions) part.push_back(list[position]);
  return part;
}

/// to[rows] += factor × A × from[columns].
void add_product(double factor, const Matrix& a, std::span<const Complex> from, Part columns,
                 std::span<Complex> to, Part rows) {
  ComplexVector sum(rows.size());
  for (std::size_t j = 0; j < columns.size(); ++j) add_multiple(from[columns[j]], a.column(j), sum);
  for (std::size_t i = 0; i < rows.size(); ++i) to[rows[i]] += factor * sum[i];
}

}  // namespace

SkeletonStep::SkeletonStep(Cluster& cluster, Matrix outward, Matrix inward, double tolerance) {
  ColumnChoice columns(std::move(outward), tolerance);
  ColumnChoice rows(std::move(inward), tolerance);
  while (!columns.suffices() || !rows.suffices()) {
    columns.choose();
    rows.choose();
  }
  row_weights_ = rows.weights();
  column_weights_ = columns.weights().transposed();

  const Part kept_rows = Part(rows.order()).first(rows.chosen());
  const Part gone_rows = Part(rows.order()).subspan(rows.chosen());
  const Part kept_columns = Part(columns.order()).first(rows.chosen());
  const Part gone_columns = Part(columns.order()).subspan(rows.chosen());
  Matrix kept = submatrix(cluster.own, kept_rows, kept_columns);
  Matrix onto_gone = submatrix(cluster.own, gone_rows, kept_columns);
  feedback_ = submatrix(cluster.own, kept_rows, gone_columns);
  inverse_ = submatrix(cluster.own, gone_rows, gone_columns);
  subtract_product(kept, column_weights_, feedback_);
  subtract_product(onto_gone, column_weights_, inverse_);
  subtract_product(row_weights_, kept, onto_gone);
  subtract_product(row_weights_, feedback_, inverse_);
  invert({inverse_.data(), gone_rows.size() * gone_rows.size()}, gone_rows.size(), 1e-14);
  response_ = Matrix(gone_rows.size(), kept_rows.size());
  subtract_product(inverse_, onto_gone, response_);
  for (std::size_t j = 0; j < response_.columns(); ++j) {
    for (Complex& entry : response_.column(j)) entry = -entry;
  }
  subtract_product(feedback_, response_, kept);

  kept_rows_ = picked(cluster.rows, kept_rows);
  gone_rows_ = picked(cluster.rows, gone_rows);
  kept_columns_ = picked(cluster.columns, kept_columns);
  gone_columns_ = picked(cluster.columns, gone_columns);
  cluster = {kept_rows_, kept_columns_, std::move(kept)};
}

void SkeletonStep::reduce(std::span<Complex> y, std::span<Complex> x) const {
  add_product(-1, row_weights_, y, kept_rows_, y, gone_rows_);
  add_product(1, inverse_, y, gone_rows_, x, gone_columns_);
  add_product(-1, feedback_, x, gone_columns_, y, kept_rows_);
}

void SkeletonStep::expand(std::span<Complex> x) const {
  add_product(-1, response_, x, kept_columns_, x, gone_columns_);
  add_product(-1, column_weights_, x, gone_columns_, x, kept_columns_);
}

}  // namespace penumbra
