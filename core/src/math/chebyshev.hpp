#pragma once

#include <functional>
#include <span>
#include <vector>

namespace penumbra {

/// The n roots of T_n, in ascending order.
const std::vector<double>& chebyshev_nodes(int n);

/// Coefficients of the polynomial that takes `values` at the Chebyshev nodes.
std::vector<double> chebyshev_coefficients(std::span<const double> values);

double chebyshev_value(std::span<const double> coefficients, double u);

/// Coefficients of the antiderivative that vanishes at u = 0.
std::vector<double> chebyshev_integral(std::span<const double> coefficients);

/// How many leading coefficients remain once a tail of terms at most `tolerance` is dropped.
std::size_t significant_terms(std::span<const double> coefficients, double tolerance);

/// The same polynomial in powers of u.
std::vector<double> to_monomials(std::span<const double> coefficients);

/// The running integral of a positive function, and its inverse, from piecewise polynomials.
class PiecewiseIntegral {
 public:
  PiecewiseIntegral() = default;
  /// Starts from `pieces` equal intervals and bisects until the relative `tolerance` is met.
  PiecewiseIntegral(const std::function<double(double)>& f, double begin, double end, int pieces,
                    double tolerance);

  double total() const { return totals_.back(); }
  /// The integral from `begin` to x.
  double operator()(double x) const;
  double inverse(double value) const;

 private:
  struct Piece {
    double middle;
    double half_width;
    double value_at_middle;
    std::vector<double> slope;
    std::vector<double> integral;
  };

  std::vector<Piece> pieces_;
  std::vector<double> breaks_;
  std::vector<double> totals_{0.0};
};

}  // namespace penumbra
