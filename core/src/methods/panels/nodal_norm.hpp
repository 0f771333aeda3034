#pragma once

#include "fields/boundary_norm.hpp"
#include "methods/panels/discretisation.hpp"

namespace penumbra {

/// The error norm on a discretisation's own nodes. The discretisation must outlive it.
class NodalNorm {
 public:
  /// `lit` is its scene, perhaps under other sources.
  NodalNorm(const Discretisation& space, const Scene& lit);

  /// With a factor for each panel, or none.
  SquaredNorms of(std::span<const Complex> x, std::span<const double> factors = {}) const;
  /// The smallest that any error is measured against, with currents over `current_scale`.
  double least_size(const SquaredNorms& exact) const;

  /// What a panel's polynomials lack, judged by the fall of their Legendre coefficients.
  struct Tail {
    /// Relative to the norm that the tolerance concerns.
    double error = 0;
    /// By how much the logarithm of the coefficients falls with each degree.
    double decay = 1;
  };
  std::vector<Tail> tails(std::span<const Complex> x) const;

 private:
  Tail tail(std::size_t first, std::span<const Complex> values) const;

  const Discretisation& space_;
  Scene scene_;
  /// For each unknown.
  std::vector<double> weights_;
  std::vector<bool> shadow_;
};

}  // namespace penumbra
