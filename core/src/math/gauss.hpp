#pragma once

#include <span>
#include <vector>

namespace penumbra {

/// Nodes in ascending order, and their weights.
struct QuadratureRule {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The n-point rules on [-1, 1]. Each is computed once and lives as long as the program.
const QuadratureRule& gauss_legendre(int n);
const QuadratureRule& gauss_lobatto(int n);

/// Weights on the nodes of `gauss_legendre(n)` for ∫ f(u) log((1 + u)/2) du over [-1, 1].
const std::vector<double>& logarithm_weights(int n);

/// The Legendre polynomials P_0(u), P_1(u), … as far as `values` reaches.
void legendre_values(double u, std::span<double> values);

}  // namespace penumbra
