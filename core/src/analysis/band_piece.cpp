#include "analysis/band_piece.hpp"

#include <algorithm>
#include <utility>

#include "math/dense.hpp"
#include "math/gauss.hpp"
#include "math/roots.hpp"

namespace penumbra {
namespace {

/// W is a polynomial of this degree to rounding, on any piece that holds a mass worth having.
constexpr int signal_degree = 32;
constexpr int stretch_terms = 40;

bool is_rational(const BandPiece& piece) { return piece.denominator.size() > 1; }

/// Turns values at the nodes into the last coefficients, apart from their signs. Those that
/// choosing q has not used up are what the error is judged by.
std::vector<std::vector<Complex>> tail_rows(int degree, std::size_t poles) {
  const int count = poles == 0 ? 4 : static_cast<int>(poles) + 6;
  std::vector<std::vector<Complex>> rows;
  for (int m = degree - count + 1; m <= degree; ++m) {
    std::vector<Complex>& row = rows.emplace_back();
    for (int j = 0; j <= degree; ++j) {
      row.emplace_back((j == 0 || j == degree ? 1.0 : 2.0) / degree *
                       std::cos(pi * m * j / degree));
    }
  }
  return rows;
}

/// Tries the most oscillatory numerator that there can be.
bool is_resolved(const BandPiece& piece, const BandStretch& stretch) {
  const QuadratureRule& rule = gauss_legendre(stretch.terms);
  std::vector<double> legendre(rule.nodes.size());
  Complex odd = 0;
  Complex even = 0;
  double size = 0;
  for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
    const double u = stretch.at(rule.nodes[n]);
    const Complex weight = rule.weights[n] / denominator_at(piece, u);
    const double numerator = std::cos(piece.degree * std::acos(u));
    legendre_values(rule.nodes[n], legendre);
    odd += weight * numerator * legendre.back();
    even += weight * numerator * legendre[legendre.size() - 2];
    size += std::abs(weight);
  }
  return std::abs(odd) + std::abs(even) < 1e-9 * size;
}

/// Least squares for the q = T_poles + … that leaves the smallest tail in qU.
std::vector<Complex> denominator_of_degree(std::size_t poles, int degree,
                                           std::span<const std::vector<Complex>> fields) {
  const std::vector<double> nodes = piece_nodes(degree);
  const auto rows = tail_rows(degree, poles);
  Matrix lower(fields.size() * rows.size(), poles);
  std::vector<Complex> highest(lower.rows());
  std::vector<Complex> product(nodes.size());
  for (std::size_t n = 0; n <= poles; ++n) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      for (std::size_t j = 0; j < nodes.size(); ++j) {
        product[j] = fields[i][j] * std::cos(static_cast<double>(n) * std::acos(nodes[j]));
      }
      for (std::size_t m = 0; m < rows.size(); ++m) {
        const std::size_t row = i * rows.size() + m;
        (n < poles ? lower(row, n) : highest[row]) = sum_of_products(rows[m], product);
      }
    }
  }
  std::vector<Complex> q = solve_least_squares(std::move(lower), highest).x;
  q.emplace_back(-1);
  return q;
}

}  // namespace

double SignalSpectrum::at(double k) const {
  const auto bell = [&](double offset) { return std::exp(-square(duration_ * offset / 2)); };
  return duration_ / (2 * std::sqrt(pi)) * (bell(k - carrier_) + bell(k + carrier_));
}

double SignalSpectrum::mass_above(double k) const {
  const double half = duration_ / 2;
  return (std::erfc(half * (k - carrier_)) + std::erfc(half * (k + carrier_))) / 2;
}

double SignalSpectrum::mass(const BandPiece& piece) const {
  return std::max(mass_above(piece.lower) - mass_above(piece.upper), 0.0);
}

double SignalSpectrum::lower_cut(double mass) const {
  return find_root([&](double k) { return 1 - mass_above(k) - mass; }, 0, carrier_);
}

double SignalSpectrum::upper_cut(double mass) const {
  return find_root([&](double k) { return mass_above(k) - mass; }, carrier_,
                   carrier_ + 16 / duration_);
}

std::vector<double> piece_nodes(int degree) {
  std::vector<double> nodes;
  for (int j = 0; j <= degree; ++j) {
    nodes.push_back(std::sin(pi * (static_cast<double>(j) / std::max(degree, 1) - 0.5)));
  }
  return nodes;
}

double wavenumber_at(const BandPiece& piece, double u) {
  return (piece.lower + piece.upper) / 2 + u * (piece.upper - piece.lower) / 2;
}

Complex denominator_at(const BandPiece& piece, double u) {
  if (!is_rational(piece)) return 1;
  Complex next = 0;
  Complex after = 0;
  for (std::size_t n = piece.denominator.size() - 1; n > 0; --n) {
    after = std::exchange(next, piece.denominator[n] + 2 * u * next - after);
  }
  return piece.denominator[0] + u * next - after;
}

std::vector<BandStretch> stretches_of(const BandPiece& piece) {
  if (!is_rational(piece)) return {{-1, 1, piece.degree + signal_degree + 1}};
  std::vector<BandStretch> done;
  for (std::vector<BandStretch> open{{-1, 1, stretch_terms}}; !open.empty();) {
    const BandStretch stretch = open.back();
    open.pop_back();
    // At this length, so near a zero of q, the error's estimate rules that q out.
    if (stretch.to - stretch.from < 1e-6 || done.size() > 2000 || is_resolved(piece, stretch)) {
      done.push_back(stretch);
    } else {
      open.push_back({stretch.at(0), stretch.to, stretch_terms});
      open.push_back({stretch.from, stretch.at(0), stretch_terms});
    }
  }
  return done;
}

InterpolationError::InterpolationError(const BandPiece& piece, const SignalSpectrum& signal) {
  if (piece.degree == 0) return;
  rows_ = tail_rows(piece.degree, is_rational(piece) ? piece.denominator.size() - 1 : 0);
  const std::vector<double> nodes = piece_nodes(piece.degree);
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    for (auto& row : rows_) row[j] *= denominator_at(piece, nodes[j]);
  }
  for (const BandStretch& stretch : stretches_of(piece)) {
    if (is_rational(piece) && !is_resolved(piece, stretch)) gain_ = 1e100;
    for (const double local : gauss_legendre(stretch.terms).nodes) {
      const double u = stretch.at(local);
      const double density =
          signal.at(wavenumber_at(piece, u)) / std::abs(denominator_at(piece, u));
      gain_ = std::max(gain_, density * (piece.upper - piece.lower));
    }
  }
}

double InterpolationError::of(std::span<const Complex> values) const {
  double sum = 0;
  for (const auto& row : rows_) sum += std::abs(sum_of_products(row, values));
  // The factor makes it cover a resonance at the worst place between the nodes.
  return 1.5 * gain_ * sum;
}

std::vector<Complex> fit_denominator(BandPiece piece, const SignalSpectrum& signal,
                                     std::span<const std::vector<Complex>> fields, double enough) {
  const auto error_with = [&](const std::vector<Complex>& denominator) {
    piece.denominator = denominator;
    const InterpolationError error(piece, signal);
    double worst = 0;
    for (const auto& field : fields) worst = std::max(worst, error.of(field));
    return worst;
  };
  std::vector<Complex> best{1};
  double least = error_with(best);
  const auto most_poles = static_cast<std::size_t>(std::max(piece.degree - 8, 0) * 2 / 5);
  for (std::size_t poles = 1; poles <= most_poles && least > enough; poles += 1 + poles / 4) {
    std::vector<Complex> denominator = denominator_of_degree(poles, piece.degree, fields);
    const double error = error_with(denominator);
    if (!(error < least / 2)) continue;
    least = error;
    best = std::move(denominator);
  }
  return best;
}

Complex sum_of_products(std::span<const Complex> a, std::span<const Complex> b) {
  double re = 0;
  double im = 0;
  for (std::size_t m = 0; m < a.size(); ++m) {
    re += a[m].real() * b[m].real() - a[m].imag() * b[m].imag();
    im += a[m].real() * b[m].imag() + a[m].imag() * b[m].real();
  }
  return {re, im};
}

}  // namespace penumbra
