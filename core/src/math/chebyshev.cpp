#include "math/chebyshev.hpp"

#include <algorithm>
#include <utility>

#include "math/memo.hpp"
#include "penumbra/math/numbers.hpp"

namespace penumbra {
namespace {

std::vector<double> make_nodes(int n) {
  std::vector<double> nodes(n);
  for (int j = 0; j < n; ++j) nodes[j] = std::sin(pi * (2 * j + 1 - n) / (2 * n));
  return nodes;
}

/// The matrix from values to coefficients, by rows.
std::vector<double> make_transform(int n) {
  std::vector<double> matrix;
  for (int m = 0; m < n; ++m) {
    for (int j = 0; j < n; ++j) {
      const int quarter_steps = m * (2 * (n - j) - 1) % (4 * n);
      matrix.push_back((m == 0 ? 1.0 : 2.0) / n * std::cos(pi * quarter_steps / (2 * n)));
    }
  }
  return matrix;
}

std::size_t interval_of(const std::vector<double>& breaks, double x) {
  return std::upper_bound(breaks.begin() + 1, breaks.end() - 1, x) - breaks.begin() - 1;
}

}  // namespace

const std::vector<double>& chebyshev_nodes(int n) { return memoised<make_nodes>(n); }

std::vector<double> chebyshev_coefficients(std::span<const double> values) {
  const std::size_t n = values.size();
  const std::vector<double>& matrix = memoised<make_transform>(static_cast<int>(n));
  // Taking out a typical value keeps its rounding out of the higher coefficients.
  const double typical = values[n / 2];
  std::vector<double> coefficients(n);
  for (std::size_t m = 0; m < n; ++m) {
    double sum = 0;
    for (std::size_t j = 0; j < n; ++j) sum += matrix[m * n + j] * (values[j] - typical);
    coefficients[m] = sum;
  }
  coefficients[0] += typical;
  return coefficients;
}

double chebyshev_value(std::span<const double> coefficients, double u) {
  if (coefficients.empty()) return 0;
  double next = 0;
  double after = 0;
  for (std::size_t m = coefficients.size() - 1; m > 0; --m) {
    after = std::exchange(next, (coefficients[m] - after) + 2 * u * next);
  }
  return coefficients[0] - after + u * next;
}

std::vector<double> chebyshev_integral(std::span<const double> coefficients) {
  std::vector<double> integral(coefficients.size() + 1);
  for (std::size_t m = 0; m < coefficients.size(); ++m) {
    const auto order = static_cast<double>(m);
    integral[m + 1] += coefficients[m] / (m == 0 ? 1 : 2 * (order + 1));
    if (m >= 2) integral[m - 1] -= coefficients[m] / (2 * (order - 1));
  }
  integral[0] = -chebyshev_value(integral, 0);
  return integral;
}

std::size_t significant_terms(std::span<const double> coefficients, double tolerance) {
  std::size_t terms = coefficients.size();
  while (terms > 0 && std::abs(coefficients[terms - 1]) <= tolerance) --terms;
  return terms;
}

std::vector<double> to_monomials(std::span<const double> coefficients) {
  const std::size_t n = coefficients.size();
  std::vector<double> monomials(n);
  std::vector<double> current(n + 1);
  std::vector<double> previous(n + 1);
  current[0] = 1;
  for (std::size_t m = 0; m < n; ++m) {
    for (std::size_t j = 0; j <= m; ++j) monomials[j] += coefficients[m] * current[j];
    for (std::size_t j = 0; j <= m + 1; ++j) {
      previous[j] = (j > 0 ? (m == 0 ? 1 : 2) * current[j - 1] : 0) - previous[j];
    }
    std::swap(current, previous);
  }
  return monomials;
}

PiecewiseIntegral::PiecewiseIntegral(const std::function<double(double)>& f, double begin,
                                     double end, int pieces, double tolerance)
    : breaks_{begin} {
  constexpr int nodes = 20;
  const double narrowest = 1e-7 * (end - begin);
  std::vector<double> pending{end};
  for (int j = pieces - 1; j > 0; --j) pending.push_back(begin + (end - begin) * j / pieces);

  // The tolerance is relative to the function's overall size, which is how rounding affects it.
  double size = 0;
  for (const double x : pending) size = std::max(size, f(x));

  std::vector<double> values(nodes);
  const std::vector<double>& u = chebyshev_nodes(nodes);
  while (!pending.empty()) {
    const double middle = (breaks_.back() + pending.back()) / 2;
    const double half_width = (pending.back() - breaks_.back()) / 2;
    for (int j = 0; j < nodes; ++j) values[j] = half_width * f(middle + half_width * u[j]);
    std::vector<double> slope = chebyshev_coefficients(values);
    const double negligible = tolerance * std::max(size * half_width, slope[0]);
    if (significant_terms(slope, negligible) > nodes - 3 && half_width > narrowest) {
      pending.push_back(middle);
      continue;
    }
    slope.resize(std::max<std::size_t>(1, significant_terms(slope, negligible / 16)));
    std::vector<double> integral = chebyshev_integral(slope);
    const double value_at_middle = totals_.back() - chebyshev_value(integral, -1);
    totals_.push_back(value_at_middle + chebyshev_value(integral, 1));
    breaks_.push_back(pending.back());
    pending.pop_back();
    pieces_.push_back({middle, half_width, value_at_middle, std::move(slope), std::move(integral)});
  }
}

double PiecewiseIntegral::operator()(double x) const {
  const Piece& piece = pieces_[interval_of(breaks_, x)];
  return piece.value_at_middle +
         chebyshev_value(piece.integral, (x - piece.middle) / piece.half_width);
}

double PiecewiseIntegral::inverse(double value) const {
  const Piece& piece = pieces_[interval_of(totals_, value)];
  const double target = value - piece.value_at_middle;
  // Newton's method converges in a few steps, because the slope varies little on a piece.
  double u = 0;
  for (int iteration = 0; iteration < 30; ++iteration) {
    const double step =
        (chebyshev_value(piece.integral, u) - target) / chebyshev_value(piece.slope, u);
    u = std::clamp(u - step, -1.001, 1.001);
    if (std::abs(step) < 1e-9) break;
  }
  return piece.middle + piece.half_width * u;
}

}  // namespace penumbra
