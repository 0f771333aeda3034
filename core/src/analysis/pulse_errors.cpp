#include "analysis/pulse_errors.hpp"

#include <algorithm>

#include "analysis/pulse_spectrum.hpp"

namespace penumbra {
namespace {

double largest_modulus(std::span<const Complex> values) {
  double largest = 0;
  for (const Complex value : values) largest = std::max(largest, std::norm(value));
  return std::sqrt(largest);
}

/// How far U may be from its extrapolation below the first wavenumber. A logarithm is judged by
/// how well it fits the three octaves above.
double miss_below(std::span<const double> k, std::span<const Complex> values, std::size_t anchor) {
  const std::size_t last = std::lower_bound(k.begin(), k.end() - 1, 8 * k[0]) - k.begin();
  if (anchor == 0 || k[last] < 8 * k[0]) return 2 * largest_modulus(values.first(last + 1));
  const Complex slope = (values[anchor] - values[0]) / std::log(k[anchor] / k[0]);
  double misfit = 0;
  for (std::size_t j = 1; j <= last; ++j) {
    misfit = std::max(misfit, std::abs(values[0] + slope * std::log(k[j] / k[0]) - values[j]));
  }
  // Polynomials follow the logarithm only to about a hundredth.
  return 2 * misfit + std::abs(slope) / 100;
}

/// Values that |u| takes, and so lower bounds of its peaks, at every `stride`th point. The
/// envelope is searched where echoes are expected, and then one period round its top.
std::vector<double> find_peaks(const PulseBand& band, const SlowSpectra& spectra,
                               std::size_t stride) {
  const Synthesis synthesis(band);
  std::vector<std::vector<Complex>> coefficients;
  for (std::size_t i = 0; i < spectra.points(); i += stride) {
    coefficients.push_back(synthesis.coefficients(spectra.at(i)));
  }
  const double step = SignalSpectrum(band).duration() / 2;
  const int steps = static_cast<int>(std::ceil(band.spread / 2 / step)) + 1;
  std::vector<double> envelopes(coefficients.size());
  std::vector<double> tops(coefficients.size());
  for (int j = -steps; j <= steps; ++j) {
    const std::vector<Complex> moments = synthesis.moments(j * step);
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      const double envelope = std::norm(sum_of_products(coefficients[i], moments));
      if (envelope <= envelopes[i]) continue;
      envelopes[i] = envelope;
      tops[i] = j * step;
    }
  }
  const double fine_step = std::min(pi / band.k, 4 * step) / 8;
  std::vector<double> peaks(coefficients.size());
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    for (int j = -4; j <= 4; ++j) {
      const std::vector<Complex> moments = synthesis.moments(tops[i] + j * fine_step);
      peaks[i] = std::max(peaks[i], std::abs(sum_of_products(coefficients[i], moments).real()));
    }
  }
  return peaks;
}

}  // namespace

void fit_resonances(PulseBand& band, std::span<const SpectrumSample> samples) {
  // The solves of a picture are too rough to place a resonance by.
  if (band.options.precision == Precision::picture) return;
  const SlowSpectra spectra(band, samples);
  std::vector<std::vector<Complex>> fields;
  for (std::size_t i = 0; i < spectra.points(); i += spectra.points() / 32 * 2 + 1) {
    std::vector<Complex> values = spectra.at(i);
    const double size = largest_modulus(values);
    if (size == 0) continue;
    for (Complex& value : values) value /= size;
    fields.push_back(std::move(values));
  }
  std::ptrdiff_t first = 0;
  for (BandPiece& piece : band.pieces) {
    if (piece.denominator.empty()) {
      std::vector<std::vector<Complex>> own(fields.size());
      for (std::size_t i = 0; i < fields.size(); ++i) {
        own[i].assign(fields[i].begin() + first, fields[i].begin() + first + piece.degree + 1);
      }
      piece.denominator =
          fit_denominator(piece, SignalSpectrum(band), own, band.options.tolerance / 300);
    }
    first += piece.degree;
  }
}

PulseErrors pulse_errors(const PulseBand& band, std::span<const SpectrumSample> samples) {
  const SlowSpectra spectra(band, samples);
  const SignalSpectrum signal(band);
  const bool shares_peak = band.delays.size() == 1;
  // An odd stride favours no column of the usual grids.
  const std::vector<double> peaks =
      find_peaks(band, spectra, shares_peak ? spectra.points() / 512 * 2 + 1 : 1);
  PulseErrors errors{.pieces = std::vector<PieceErrors>(band.pieces.size())};
  for (const double peak : peaks) errors.peak = std::max(errors.peak, peak);

  std::vector<InterpolationError> misses;
  std::vector<double> masses;
  std::vector<double> noise;
  std::size_t first = 0;
  for (const BandPiece& piece : band.pieces) {
    misses.emplace_back(piece, signal);
    masses.push_back(signal.mass(piece));
    double sum = 0;
    for (int j = 0; j <= piece.degree; ++j) sum += samples[first + j].error;
    noise.push_back(sum / (piece.degree + 1));
    first += piece.degree;
  }
  const std::vector<double>& k = spectra.k();
  const double mass_above = signal.mass_above(k.back());
  const std::size_t anchor = logarithm_anchor(band, k);

  for (std::size_t i = 0; i < spectra.points(); ++i) {
    const std::vector<Complex> values = spectra.at(i);
    if (largest_modulus(values) == 0) continue;
    const double found = shares_peak ? errors.peak : std::max(peaks[i], errors.peak / 100);
    const double peak = std::max(found, 1e-6 * largest_modulus(values));
    const std::span<const Complex> all(values);
    double total = 0;
    double size = 0;
    first = 0;
    for (std::size_t p = 0; p < band.pieces.size(); ++p) {
      const auto own = all.subspan(first, band.pieces[p].degree + 1);
      first += band.pieces[p].degree;
      size = largest_modulus(own);
      const double miss = p == 0 ? masses[0] * miss_below(k, values, anchor) : misses[p].of(own);
      PieceErrors& piece = errors.pieces[p];
      piece.interpolation = std::max(piece.interpolation, miss / peak);
      piece.solves = std::max(piece.solves, masses[p] * noise[p] / peak);
      total += (miss + masses[p] * noise[p]) / peak;
    }
    const double above = 2 * mass_above * size / peak;
    errors.above = std::max(errors.above, above);
    errors.total = std::max(errors.total, total + above);
  }
  return errors;
}

}  // namespace penumbra
