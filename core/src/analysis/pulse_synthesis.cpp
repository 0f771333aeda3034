#include "analysis/pulse_spectrum.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

/// Throws unless the pieces are as `plan_pulse` and `review_pulse` make them.
void check_pieces(const PulseBand& band) {
  bool is_whole = !band.pieces.empty() && !band.delays.empty();
  for (std::size_t p = 0; p < band.pieces.size(); ++p) {
    const int degree = band.pieces[p].degree;
    is_whole = is_whole && (p == 0 ? degree == 0 : degree > 0 && degree <= max_band_degree);
  }
  if (is_whole) return;
  throw Error(ErrorCode::invalid_input, "spectra", "spectra is damaged; compute it again.");
}

}  // namespace

std::vector<std::vector<double>> pulse_values(const PulseBand& band,
                                              std::span<const SpectrumSample> samples,
                                              std::span<const double> times) {
  check_pieces(band);
  const SlowSpectra spectra(band, samples);
  const Synthesis synthesis(band);
  std::vector<std::vector<double>> values(spectra.points(), std::vector<double>(times.size()));
  if (band.delays.size() == 1 && values.size() > 1) {
    std::vector<std::vector<Complex>> slow;
    for (std::size_t i = 0; i < values.size(); ++i) slow.push_back(spectra.at(i));
    for (std::size_t j = 0; j < times.size(); ++j) {
      const auto weights = synthesis.weights(band.speed * times[j] - band.delays[0]);
      for (std::size_t i = 0; i < values.size(); ++i) {
        values[i][j] = sum_of_products(weights, slow[i]).real();
      }
    }
    return values;
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::vector<Complex> coefficients = synthesis.coefficients(spectra.at(i));
    for (std::size_t j = 0; j < times.size(); ++j) {
      const auto moments = synthesis.moments(band.speed * times[j] - band.delays[i]);
      values[i][j] = sum_of_products(coefficients, moments).real();
    }
  }
  return values;
}

std::vector<Complex> pulse_weights(const PulseBand& band, double time) {
  check_pieces(band);
  if (band.delays.size() != 1) {
    throw Error(ErrorCode::unsupported, "precision",
                "precision is full, so each point has weights of its own; plan a picture.");
  }
  std::vector<Complex> weights = Synthesis(band).weights(band.speed * time - band.delays[0]);
  const std::vector<double> k = wavenumbers(band);
  for (std::size_t j = 0; j < k.size(); ++j) weights[j] *= std::polar(1.0, -k[j] * band.delays[0]);
  return weights;
}

}  // namespace penumbra
