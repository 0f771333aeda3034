#include "analysis/pulse_errors.hpp"

#include <algorithm>

#include "analysis/pulse_spectrum.hpp"

namespace penumbra {
namespace {

double largest_modulus(std::span<const Complex> values, Complex offset = 0) {
  double largest = 0;
  for (const Complex value : values) largest = std::max(largest, std::norm(value - offset));
  return std::sqrt(largest);
}

/// Estimates |U − its interpolant| from the last four Chebyshev coefficients. A resonance that
/// falls between two nodes still shows in them, in proportion to the amplitude with which it
/// rings; the factor makes the estimate cover that amplitude.
class ChebyshevTail {
 public:
  explicit ChebyshevTail(int degree) {
    for (int m = std::max(degree - 3, 1); m <= degree; ++m) {
      std::vector<Complex>& row = rows_.emplace_back();
      for (int j = 0; j <= degree; ++j) {
        row.emplace_back((j == 0 || j == degree ? 1.0 : 2.0) / degree *
                         std::cos(pi * m * j / degree));
      }
    }
  }

  double of(std::span<const Complex> values) const {
    double sum = 0;
    for (const auto& row : rows_) sum += std::abs(sum_of_products(row, values));
    return 1.5 * sum;
  }

 private:
  std::vector<std::vector<Complex>> rows_;
};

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

PulseErrors pulse_errors(const PulseBand& band, std::span<const SpectrumSample> samples) {
  const SlowSpectra spectra(band, samples);
  const SignalSpectrum signal(band);
  const bool shares_peak = band.delays.size() == 1;
  // An odd stride favours no column of the usual grids.
  const std::vector<double> peaks =
      find_peaks(band, spectra, shares_peak ? spectra.points() / 512 * 2 + 1 : 1);
  PulseErrors errors{.pieces = std::vector<PieceErrors>(band.pieces.size())};
  for (const double peak : peaks) errors.peak = std::max(errors.peak, peak);

  std::vector<ChebyshevTail> tails;
  std::vector<double> masses;
  std::vector<double> noise;
  std::size_t first = 0;
  for (const BandPiece& piece : band.pieces) {
    tails.emplace_back(piece.degree);
    masses.push_back(signal.mass(piece));
    double sum = 0;
    for (int j = 0; j <= piece.degree; ++j) sum += samples[first + j].error;
    noise.push_back(sum / (piece.degree + 1));
    first += piece.degree;
  }
  const std::vector<double>& k = spectra.k();
  const double mass_above = signal.mass_above(k.back());
  // U varies like log k at worst, so two octaves above the first wavenumber show what lies below.
  const std::size_t low = std::lower_bound(k.begin(), k.end() - 1, 4 * k[0]) - k.begin() + 1;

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
      const double miss = p == 0 ? 2 * largest_modulus(all.first(low), all[0]) : tails[p].of(own);
      PieceErrors& piece = errors.pieces[p];
      if (masses[p] * miss / peak > piece.interpolation) {
        piece.interpolation = masses[p] * miss / peak;
        piece.decay = miss / size;
      }
      piece.solves = std::max(piece.solves, masses[p] * noise[p] / peak);
      total += masses[p] * (miss + noise[p]) / peak;
    }
    const double above = 2 * mass_above * size / peak;
    errors.above = std::max(errors.above, above);
    errors.total = std::max(errors.total, total + above);
  }
  return errors;
}

}  // namespace penumbra
