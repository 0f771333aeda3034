#include "math/gauss.hpp"

#include <utility>

#include "math/memo.hpp"
#include "penumbra/math/numbers.hpp"

namespace penumbra {
namespace {

struct PolynomialJet {
  double value;
  double slope;
};

/// P_n and its derivative, for n ≥ 1 and |u| < 1.
PolynomialJet legendre_jet(int n, double u) {
  double previous = 1;
  double value = u;
  for (int j = 1; j < n; ++j) {
    const double next = ((2 * j + 1) * u * value - j * previous) / (j + 1);
    previous = value;
    value = next;
  }
  return {value, n * (previous - u * value) / ((1 - u) * (1 + u))};
}

template <class Step>
double newton(double u, Step step) {
  for (int iteration = 0; iteration < 20; ++iteration) {
    const double change = step(u);
    u -= change;
    if (std::abs(change) < 1e-14) break;
  }
  return u;
}

QuadratureRule make_gauss_legendre(int n) {
  QuadratureRule rule;
  for (int j = 0; j < n; ++j) {
    const double node = newton(-std::cos(pi * (j + 0.75) / (n + 0.5)), [n](double u) {
      const PolynomialJet p = legendre_jet(n, u);
      return p.value / p.slope;
    });
    rule.nodes.push_back(node);
    rule.weights.push_back(2 / ((1 - node) * (1 + node) * square(legendre_jet(n, node).slope)));
  }
  return rule;
}

QuadratureRule make_gauss_lobatto(int n) {
  const int degree = n - 1;
  const double end_weight = 2.0 / (n * degree);
  QuadratureRule rule{{-1}, {end_weight}};
  for (int j = 1; j < degree; ++j) {
    // The inner nodes are the roots of (1 − u²)P′, whose derivative is −n(n − 1)P.
    const double node = newton(-std::cos(pi * (j + 0.25) / (degree + 0.5)), [=](double u) {
      const PolynomialJet p = legendre_jet(degree, u);
      return -(1 - u * u) * p.slope / (n * degree * p.value);
    });
    rule.nodes.push_back(node);
    rule.weights.push_back(end_weight / square(legendre_jet(degree, node).value));
  }
  rule.nodes.push_back(1);
  rule.weights.push_back(end_weight);
  return rule;
}

QuadratureRule make_gauss_laguerre(int n) {
  // L_n and its derivative.
  const auto jet = [n](double p) {
    double previous = 0;
    double value = 1;
    for (int j = 0; j < n; ++j) {
      previous = std::exchange(value, ((2 * j + 1 - p) * value - j * previous) / (j + 1));
    }
    return PolynomialJet{value, n * (value - previous) / p};
  };
  QuadratureRule rule;
  for (int j = 0; j < n; ++j) {
    // With the earlier roots divided out, Newton's method climbs to the next one.
    const double node = newton(j == 0 ? 1.0 / n : 1.1 * rule.nodes.back(), [&](double p) {
      const PolynomialJet l = jet(p);
      double slope = l.slope;
      for (const double root : rule.nodes) slope -= l.value / (p - root);
      return l.value / slope;
    });
    rule.nodes.push_back(node);
    rule.weights.push_back(1 / (node * square(jet(node).slope)));
  }
  return rule;
}

/// From ∫ P_m(u) log((1 + u)/2) du = −2 for m = 0, and 2(−1)^(m+1)/(m(m + 1)) after that.
std::vector<double> make_logarithm_weights(int n) {
  const QuadratureRule& rule = gauss_legendre(n);
  std::vector<double> weights;
  std::vector<double> legendre(n);
  for (int j = 0; j < n; ++j) {
    legendre_values(rule.nodes[j], legendre);
    double sum = -1;
    for (int m = 1; m < n; ++m) {
      sum += (m % 2 == 1 ? 1 : -1) * (2.0 * m + 1) / (m * (m + 1.0)) * legendre[m];
    }
    weights.push_back(rule.weights[j] * sum);
  }
  return weights;
}

std::vector<double> make_legendre_analysis(int n) {
  const QuadratureRule& rule = gauss_legendre(n);
  const auto size = static_cast<std::size_t>(n);
  std::vector<double> matrix(size * size);
  std::vector<double> legendre(size);
  for (std::size_t j = 0; j < size; ++j) {
    legendre_values(rule.nodes[j], legendre);
    for (std::size_t m = 0; m < size; ++m) {
      matrix[m * size + j] = (static_cast<double>(m) + 0.5) * rule.weights[j] * legendre[m];
    }
  }
  return matrix;
}

}  // namespace

const QuadratureRule& gauss_legendre(int n) { return memoised<make_gauss_legendre>(n); }

const QuadratureRule& gauss_lobatto(int n) { return memoised<make_gauss_lobatto>(n); }

const QuadratureRule& gauss_laguerre(int n) { return memoised<make_gauss_laguerre>(n); }

const std::vector<double>& logarithm_weights(int n) { return memoised<make_logarithm_weights>(n); }

const std::vector<double>& legendre_analysis(int n) { return memoised<make_legendre_analysis>(n); }

Complex legendre_sum(std::span<const Complex> coefficients, double u) {
  Complex sum;
  double previous = 0;
  double value = 1;
  double n = 0;
  for (const Complex& coefficient : coefficients) {
    sum += coefficient * value;
    previous = std::exchange(value, ((2 * n + 1) * u * value - n * previous) * (1 / (n + 1)));
    ++n;
  }
  return sum;
}

std::vector<Complex> legendre_coefficients(std::span<const Complex> values) {
  const double* entry = legendre_analysis(static_cast<int>(values.size())).data();
  std::vector<Complex> coefficients(values.size());
  for (Complex& coefficient : coefficients) {
    for (const Complex& value : values) coefficient += *entry++ * value;
  }
  return coefficients;
}

void legendre_values(double u, std::span<double> values) {
  double previous = 0;
  double value = 1;
  double n = 0;
  for (double& out : values) {
    out = value;
    value = ((2 * n + 1) * u * value - n * previous) / (n + 1);
    previous = out;
    ++n;
  }
}

}  // namespace penumbra
