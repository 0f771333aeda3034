#pragma once

#include <span>
#include <vector>

#include "analysis/band_piece.hpp"

namespace penumbra {

/// The field U e^{−ik·delay} at each point, which varies slowly with k.
class SlowSpectra {
 public:
  /// Throws unless the samples are those of the band.
  SlowSpectra(const PulseBand& band, std::span<const SpectrumSample> samples);

  std::size_t points() const { return samples_.front().field.size(); }
  double delay(std::size_t point) const { return delays_[delays_.size() == 1 ? 0 : point]; }
  const std::vector<double>& k() const { return k_; }
  /// At each of `k()`.
  std::vector<Complex> at(std::size_t point) const;

 private:
  std::span<const SpectrumSample> samples_;
  std::vector<double> delays_;
  std::vector<double> k_;
  /// e^{−ik·delay}, where there is one delay.
  std::vector<Complex> shared_phases_;
};

/// Below the first wavenumber U is taken to be a + b log k, as a point source's field is, through
/// the first value and the one whose place this returns. It returns 0, and b is 0, where the
/// spectrum does not reach down to k = 0 and so hardly any of it lies there.
std::size_t logarithm_anchor(const PulseBand& band, std::span<const double> k);

/// The integral over a band. As in Filon's rule, W·U is
/// expanded in Legendre polynomials, whose integrals against e^{−iks} are known. So it holds at
/// every time, and no late echo wraps round to before the first arrival.
class Synthesis {
 public:
  explicit Synthesis(const PulseBand& band);

  /// From U at the band's wavenumbers.
  std::vector<Complex> coefficients(std::span<const Complex> values) const;
  /// The integral is the sum of their products with the coefficients.
  std::vector<Complex> moments(double s) const;
  /// The same, for the values themselves.
  std::vector<Complex> weights(double s) const;

 private:
  /// One for each stretch.
  struct Part {
    double middle;
    double width;
    std::size_t first_value;
    std::size_t first_term;
    std::size_t terms;
    /// Row j holds the Legendre coefficients of W times the share that value j has in U.
    std::vector<Complex> projection;
  };

  std::vector<Part> parts_;
  std::size_t values_ = 0;
  std::size_t terms_ = 0;
};

}  // namespace penumbra
