#pragma once

#include <span>
#include <vector>

#include "penumbra/solvers/pulse.hpp"

/// With s = speed × time, a pulse is u(s) = Re ∫ W(k) U(k) e^{−iks} dk over k > 0, where U is the
/// time-harmonic field and W the signal's spectrum. On a piece of the band, k is affine in u on
/// [−1, 1], and U is p(u)/q(u), where p interpolates qU and the zeros of q are resonances.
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

/// Chebyshev's extreme points, ascending. Doubling the degree repeats each bit for bit.
std::vector<double> piece_nodes(int degree);

double wavenumber_at(const BandPiece& piece, double u);
Complex denominator_at(const BandPiece& piece, double u);

/// A part of a piece on which W·U is a polynomial with this many terms.
struct BandStretch {
  double from = -1;
  double to = 1;
  int terms = 0;

  double at(double local) const { return (from + to) / 2 + local * (to - from) / 2; }
};

/// They grow shorter towards each resonance.
std::vector<BandStretch> stretches_of(const BandPiece& piece);

/// Estimates the error, at any time, that a piece's interpolant puts into the pulse.
///
/// It comes from the last Chebyshev coefficients of qU. A resonance that falls between two nodes
/// still shows in them, in proportion to the amplitude with which it rings, and so does one that q
/// has slightly misplaced.
class InterpolationError {
 public:
  InterpolationError(const BandPiece& piece, const SignalSpectrum& signal);

  /// From U at the piece's nodes.
  double of(std::span<const Complex> values) const;

 private:
  std::vector<std::vector<Complex>> rows_;
  /// The width times the largest W/|q|, since that is where a resonance may hide.
  double gain_ = 0;
};

/// The denominator that suits these fields best, each given at the piece's nodes and scaled to its
/// importance. It is 1 where that leaves an error of `enough` or less.
std::vector<Complex> fit_denominator(BandPiece piece, const SignalSpectrum& signal,
                                     std::span<const std::vector<Complex>> fields, double enough);

Complex sum_of_products(std::span<const Complex> a, std::span<const Complex> b);

}  // namespace penumbra
