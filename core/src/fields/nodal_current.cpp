#include "fields/nodal_current.hpp"

#include <algorithm>

#include "math/fourier.hpp"
#include "math/gauss.hpp"

namespace penumbra {
namespace {

/// η·|γ′|.
std::vector<Complex> interpolant(const NodalCurrent& current, std::span<const double> t) {
  std::vector<Complex> values(t.size());
  const int lowest_mode = -static_cast<int>(current.values.size() / 2);
  add_fourier_sum(fourier_coefficients(current.values), lowest_mode, t, values);
  return values;
}

/// The highest mode that stands above rounding.
double bandwidth(const NodalCurrent& current) {
  const std::vector<Complex> c = fourier_coefficients(current.values);
  double power = 0;
  for (const Complex& value : c) power += std::norm(value);
  const std::size_t middle = c.size() / 2;
  std::size_t mode = middle;
  for (double tail = 0; mode > 0; --mode) {
    tail += std::norm(c[middle - mode]) + std::norm(c[middle + mode]);
    if (tail > square(1e-14) * power) break;
  }
  return static_cast<double>(mode);
}

}  // namespace

std::vector<Complex> interpolate(const SimpleScene& scene, const NodalCurrent& current,
                                 std::span<const double> t) {
  std::vector<Complex> values = interpolant(current, t);
  for (std::size_t i = 0; i < t.size(); ++i) values[i] /= scene.curve().at(t[i]).speed();
  return values;
}

Expansion to_expansion(const NodalCurrent& current) {
  // Degree 23 holds e^{4iu} to 1e-15.
  constexpr int terms = 24;
  constexpr double radians = 4;
  const int count = std::max(4, static_cast<int>(std::ceil(pi * bandwidth(current) / radians)));
  const QuadratureRule& gauss = gauss_legendre(terms);

  Expansion expansion;
  std::vector<double> t;
  for (int p = 0; p < count; ++p) {
    Patch patch;
    patch.begin = patch.anchor = two_pi * p / count;
    patch.end = two_pi * (p + 1) / count;
    patch.phase = Phase::none;
    patch.degree = terms - 1;
    expansion.space.push_back(patch);
    for (const double u : gauss.nodes) t.push_back(two_pi * (p + (1 + u) / 2) / count);
  }

  const std::vector<Complex> values = interpolant(current, t);
  for (std::size_t first = 0; first < values.size(); first += terms) {
    const std::vector<Complex> own = legendre_coefficients(std::span(values).subspan(first, terms));
    expansion.coefficients.insert(expansion.coefficients.end(), own.begin(), own.end());
  }
  return expansion;
}

}  // namespace penumbra
