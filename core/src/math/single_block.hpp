#pragma once

#include <span>
#include <vector>

#include "math/hankel_single.hpp"

namespace penumbra {

/// A small dense matrix in single precision, by rows, each padded with zeros to whole packs. It
/// holds no memory while it is zero.
class SingleBlock {
 public:
  SingleBlock() = default;
  /// From entries by rows, times `factor`.
  SingleBlock(std::size_t rows, std::size_t columns, std::span<const Complex> entries,
              double factor = 1);

  bool is_zero() const { return packs_.empty(); }

  /// Raises each row's or column's `largest` to that row's or column's largest part here, given the
  /// factors by which the whole block or its rows are to be multiplied. Lists for columns are
  /// padded as a row is.
  void row_maxima(double factor, double* largest) const;
  void column_maxima(double factor, const double* row_factors, double* largest) const;
  void scale(double factor, const double* row_factors, const double* column_factors);

  /// Clears entries so small that their products would be subnormal, and so slow; and any so large
  /// that they would overflow. For a matrix whose entries are of order 1.
  void flush();

  /// Minus the inverse, found in double precision with partial pivoting. Tiny pivots are lifted.
  SingleBlock negated_inverse(std::size_t size) const;

  /// A left factor with each entry spread over a pack, ready for many products.
  class Spread {
   public:
    explicit Spread(const SingleBlock& block);
    /// sum += this × right.
    void multiply_add(const SingleBlock& right, SingleBlock& sum) const;

   private:
    std::size_t rows_;
    std::size_t columns_;
    std::vector<single::ComplexPack> entries_;
  };

  /// Adds each row's product with x to the lanes of that row's sum, in double precision. x is
  /// padded as a row is.
  void multiply_add(const simd::ComplexPack* x, simd::ComplexPack* sums) const;

  static constexpr std::size_t padded(std::size_t columns) {
    return (columns + single::lanes - 1) / single::lanes * single::lanes;
  }

 private:
  std::size_t width() const { return padded(columns_) / single::lanes; }
  Complex at(std::size_t row, std::size_t column) const;
  void put(std::size_t row, std::size_t column, Complex value);

  std::uint32_t rows_ = 0;
  std::uint32_t columns_ = 0;
  std::vector<single::ComplexPack> packs_;
};

}  // namespace penumbra
