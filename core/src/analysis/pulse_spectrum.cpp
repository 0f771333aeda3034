#include "analysis/pulse_spectrum.hpp"

#include <algorithm>

#include "math/gauss.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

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

std::vector<double> wavenumbers(const PulseBand& band) {
  std::vector<double> k;
  for (const BandPiece& piece : band.pieces) {
    const std::vector<double> nodes = piece_nodes(piece.degree);
    for (int j = 1; j < piece.degree; ++j) k.push_back(wavenumber_at(piece, nodes[j]));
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

std::size_t logarithm_anchor(const PulseBand& band, std::span<const double> k) {
  if (SignalSpectrum(band).duration() * k[0] > 1) return 0;
  return std::lower_bound(k.begin(), k.end() - 1, 2 * k[0]) - k.begin();
}

Synthesis::Synthesis(const PulseBand& band) {
  const SignalSpectrum signal(band);
  const std::vector<double> k = wavenumbers(band);
  const std::size_t anchor = logarithm_anchor(band, k);
  const auto extrapolation = [&](double below) {
    std::vector<double> shares(anchor + 1);
    if (anchor > 0) shares[anchor] = std::log(below / k[0]) / std::log(k[anchor] / k[0]);
    shares[0] = 1 - shares[anchor];
    return shares;
  };
  values_ = k.size();
  std::size_t first_value = 0;
  for (const BandPiece& piece : band.pieces) {
    const std::vector<double> nodes = piece_nodes(piece.degree);
    const std::size_t count = piece.degree == 0 ? anchor + 1 : nodes.size();
    for (const BandStretch& stretch : stretches_of(piece)) {
      const QuadratureRule& rule = gauss_legendre(stretch.terms);
      const std::size_t terms = rule.nodes.size();
      std::vector<Complex> projection(count * terms);
      std::vector<double> legendre(terms);
      for (std::size_t n = 0; n < terms; ++n) {
        legendre_values(rule.nodes[n], legendre);
        for (std::size_t m = 0; m < terms; ++m) legendre[m] *= static_cast<double>(m) + 0.5;
        const double u = stretch.at(rule.nodes[n]);
        const double at = wavenumber_at(piece, u);
        const Complex weight = rule.weights[n] * signal.at(at) / denominator_at(piece, u);
        const auto shares = piece.degree == 0 ? extrapolation(at) : lagrange_values(nodes, u);
        for (std::size_t j = 0; j < count; ++j) {
          const Complex share = shares[j] * weight;
          for (std::size_t m = 0; m < terms; ++m) projection[j * terms + m] += share * legendre[m];
        }
      }
      for (std::size_t j = 0; j < nodes.size(); ++j) {
        const Complex scale = denominator_at(piece, nodes[j]);
        for (std::size_t m = 0; m < terms; ++m) projection[j * terms + m] *= scale;
      }
      const double width = (piece.upper - piece.lower) * (stretch.to - stretch.from) / 2;
      parts_.push_back({wavenumber_at(piece, stretch.at(0)), width, first_value, terms_, terms,
                        std::move(projection)});
      terms_ += terms;
    }
    first_value += piece.degree;
  }
}

std::vector<Complex> Synthesis::coefficients(std::span<const Complex> values) const {
  std::vector<Complex> result(terms_);
  for (const Part& part : parts_) {
    for (std::size_t j = 0; j * part.terms < part.projection.size(); ++j) {
      const Complex value = values[part.first_value + j];
      for (std::size_t m = 0; m < part.terms; ++m) {
        result[part.first_term + m] += part.projection[j * part.terms + m] * value;
      }
    }
  }
  return result;
}

std::vector<Complex> Synthesis::moments(double s) const {
  std::vector<Complex> result(terms_);
  std::vector<double> bessel;
  for (const Part& part : parts_) {
    // ∫ P_m(u) e^{−ixu} du = 2 (−i)^m j_m(x), over [−1, 1].
    bessel.resize(part.terms);
    spherical_bessel(s * part.width / 2, bessel);
    Complex factor = std::polar(part.width, -s * part.middle);
    for (std::size_t m = 0; m < part.terms; ++m) {
      result[part.first_term + m] = bessel[m] * factor;
      factor = {factor.imag(), -factor.real()};
    }
  }
  return result;
}

std::vector<Complex> Synthesis::weights(double s) const {
  const std::vector<Complex> moment = moments(s);
  std::vector<Complex> result(values_);
  for (const Part& part : parts_) {
    const auto own = std::span(moment).subspan(part.first_term, part.terms);
    for (std::size_t j = 0; j * part.terms < part.projection.size(); ++j) {
      result[part.first_value + j] +=
          sum_of_products(own, std::span(part.projection).subspan(j * part.terms));
    }
  }
  return result;
}

}  // namespace penumbra
