#pragma once

#include <span>
#include <vector>

#include "penumbra/solvers/pulse.hpp"

/// With s = speed × time, a pulse is u(s) = Re ∫ W(k) U(k) e^{−iks} dk over k > 0, where U is the
/// time-harmonic field and W the signal's spectrum.
namespace penumbra {

inline constexpr int max_band_degree = 64;

/// W(k) = τ/(2√π) · (e^{−(τ(k − k₀)/2)²} + e^{−(τ(k + k₀)/2)²}), whose integral over k > 0 is 1.
class SignalSpectrum {
 public:
  explicit SignalSpectrum(const PulseBand& band)
      : carrier_(band.k), duration_(pi * band.options.cycles / band.k) {}

  /// τ: the signal's envelope is e^{−(s/τ)²}.
  double duration() const { return duration_; }
  double at(double k) const;
  /// ∫ W from k to infinity, and over a piece.
  double mass_above(double k) const;
  double mass(const BandPiece& piece) const;
  /// The k below which, or above which, W has this mass.
  double lower_cut(double mass) const;
  double upper_cut(double mass) const;

 private:
  double carrier_;
  double duration_;
};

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

/// The integral for a U that is a polynomial on each piece of a band. As in Filon's rule, W·U is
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
  struct Piece {
    BandPiece range;
    std::size_t first_value;
    std::size_t first_term;
    std::size_t terms;
    /// Row j holds the Legendre coefficients of W times Lagrange's polynomial for node j.
    std::vector<double> projection;
  };

  std::vector<Piece> pieces_;
  std::size_t terms_ = 0;
};

Complex sum_of_products(std::span<const Complex> a, std::span<const Complex> b);

}  // namespace penumbra
