#include "analysis/pulse_spectrum.hpp"

#include <algorithm>

#include "math/gauss.hpp"
#include "math/roots.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

/// W is a polynomial of this degree to rounding, on any piece that holds a mass worth having.
constexpr int signal_degree = 32;

/// In [−1, 1]. Doubling the degree repeats each node bit for bit.
double extreme_point(int j, int degree) {
  return degree == 0 ? 1 : std::sin(pi * (static_cast<double>(j) / degree - 0.5));
}

double wavenumber_at(const BandPiece& piece, double u) {
  return (piece.lower + piece.upper) / 2 + u * (piece.upper - piece.lower) / 2;
}

/// Lagrange's polynomials for the extreme points, in barycentric form.
std::vector<double> lagrange_values(std::span<const double> nodes, double u) {
  std::vector<double> values(nodes.size());
  double sum = 0;
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const double weight = (j % 2 == 0 ? 1 : -1) * (j == 0 || j + 1 == nodes.size() ? 0.5 : 1);
    values[j] = weight / (u == nodes[j] ? 1e-200 : u - nodes[j]);
    sum += values[j];
  }
  for (double& value : values) value /= sum;
  return values;
}

/// j₀(x), j₁(x), … The recurrence is stable upward as far as the order |x|, and downward beyond.
void spherical_bessel(double x, std::span<double> j) {
  const std::size_t last = j.size() - 1;
  const auto turn = static_cast<std::size_t>(std::min(static_cast<double>(last), std::abs(x)));
  j[0] = x == 0 ? 1 : std::sin(x) / x;
  if (turn > 0) j[1] = (j[0] - std::cos(x)) / x;
  for (std::size_t n = 1; n < turn; ++n) {
    j[n + 1] = static_cast<double>(2 * n + 1) / x * j[n] - j[n - 1];
  }
  if (turn == last) return;
  double ratio = 0;
  for (std::size_t n = last + 40; n > turn; --n) {
    ratio = x / (static_cast<double>(2 * n + 1) - x * ratio);
    if (n <= last) j[n] = ratio;
  }
  for (std::size_t n = turn + 1; n <= last; ++n) j[n] *= j[n - 1];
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

std::vector<double> wavenumbers(const PulseBand& band) {
  std::vector<double> k;
  for (const BandPiece& piece : band.pieces) {
    for (int j = 1; j < piece.degree; ++j) {
      k.push_back(wavenumber_at(piece, extreme_point(j, piece.degree)));
    }
    k.push_back(piece.upper);
  }
  return k;
}

SlowSpectra::SlowSpectra(const PulseBand& band, std::span<const SpectrumSample> samples)
    : samples_(samples), delays_(band.delays), k_(wavenumbers(band)) {
  const auto is_whole = [&](const SpectrumSample& sample) {
    return sample.field.size() == (delays_.size() == 1 ? points() : delays_.size());
  };
  if (k_.empty() || samples.size() != k_.size() ||
      !std::all_of(samples.begin(), samples.end(), is_whole)) {
    throw Error(ErrorCode::invalid_input, "samples",
                "samples do not match the band; give one for each of its wavenumbers.");
  }
  if (delays_.size() != 1) return;
  for (const double k : k_) shared_phases_.push_back(std::polar(1.0, -k * delays_[0]));
}

std::vector<Complex> SlowSpectra::at(std::size_t point) const {
  std::vector<Complex> values(k_.size());
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] = samples_[j].field[point] *
                (delays_.size() == 1 ? shared_phases_[j] : std::polar(1.0, -k_[j] * delay(point)));
  }
  return values;
}

Synthesis::Synthesis(const PulseBand& band) {
  const SignalSpectrum signal(band);
  std::size_t first_value = 0;
  for (const BandPiece& range : band.pieces) {
    std::vector<double> nodes;
    for (int j = 0; j <= range.degree; ++j) nodes.push_back(extreme_point(j, range.degree));
    const QuadratureRule& rule = gauss_legendre(range.degree + signal_degree + 1);
    const std::size_t terms = rule.nodes.size();
    std::vector<double> projection(nodes.size() * terms);
    std::vector<double> legendre(terms);
    for (std::size_t q = 0; q < terms; ++q) {
      legendre_values(rule.nodes[q], legendre);
      const double weight = rule.weights[q] * signal.at(wavenumber_at(range, rule.nodes[q]));
      for (std::size_t m = 0; m < terms; ++m)
        legendre[m] *= (static_cast<double>(m) + 0.5) * weight;
      const std::vector<double> lagrange = lagrange_values(nodes, rule.nodes[q]);
      for (std::size_t j = 0; j < nodes.size(); ++j) {
        for (std::size_t m = 0; m < terms; ++m)
          projection[j * terms + m] += lagrange[j] * legendre[m];
      }
    }
    pieces_.push_back({range, first_value, terms_, terms, std::move(projection)});
    first_value += range.degree;
    terms_ += terms;
  }
}

std::vector<Complex> Synthesis::coefficients(std::span<const Complex> values) const {
  std::vector<Complex> result(terms_);
  for (const Piece& piece : pieces_) {
    for (std::size_t j = 0; j * piece.terms < piece.projection.size(); ++j) {
      const Complex value = values[piece.first_value + j];
      for (std::size_t m = 0; m < piece.terms; ++m) {
        result[piece.first_term + m] += piece.projection[j * piece.terms + m] * value;
      }
    }
  }
  return result;
}

std::vector<Complex> Synthesis::moments(double s) const {
  std::vector<Complex> result(terms_);
  std::vector<double> bessel;
  for (const Piece& piece : pieces_) {
    // ∫ P_m(u) e^{−ixu} du = 2 (−i)^m j_m(x), over [−1, 1].
    const double width = piece.range.upper - piece.range.lower;
    bessel.resize(piece.terms);
    spherical_bessel(s * width / 2, bessel);
    Complex factor = std::polar(width, -s * wavenumber_at(piece.range, 0));
    for (std::size_t m = 0; m < piece.terms; ++m) {
      result[piece.first_term + m] = bessel[m] * factor;
      factor = {factor.imag(), -factor.real()};
    }
  }
  return result;
}

std::vector<Complex> Synthesis::weights(double s) const {
  const std::vector<Complex> moment = moments(s);
  std::vector<Complex> result(pieces_.back().first_value + pieces_.back().range.degree + 1);
  for (const Piece& piece : pieces_) {
    for (std::size_t j = 0; j * piece.terms < piece.projection.size(); ++j) {
      for (std::size_t m = 0; m < piece.terms; ++m) {
        result[piece.first_value + j] +=
            piece.projection[j * piece.terms + m] * moment[piece.first_term + m];
      }
    }
  }
  return result;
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
