#pragma once

#include <span>
#include <vector>

#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// Nodes in ascending order, and their weights.
struct QuadratureRule {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The n-point rules on [-1, 1]. Each is computed once and lives as long as the program.
const QuadratureRule& gauss_legendre(int n);
const QuadratureRule& gauss_lobatto(int n);

/// The same for ∫ f(p) e^{−p} dp over [0, ∞).
const QuadratureRule& gauss_laguerre(int n);

/// Weights on the nodes of `gauss_legendre(n)` for ∫ f(u) log((1 + u)/2) du over [-1, 1].
const std::vector<double>& logarithm_weights(int n);

/// The n × n matrix, by rows, that takes values at the nodes of `gauss_legendre(n)` to the Legendre
/// coefficients of their interpolant.
const std::vector<double>& legendre_analysis(int n);

/// Σ coefficients[n]·P_n(u).
Complex legendre_sum(std::span<const Complex> coefficients, double u);

/// The coefficients of the interpolant of values at the Gauss nodes.
std::vector<Complex> legendre_coefficients(std::span<const Complex> values);

/// The Legendre polynomials P_0(u), P_1(u), … as far as `values` reaches.
void legendre_values(double u, std::span<double> values);

}  // namespace penumbra
