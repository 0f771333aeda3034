#pragma once

#include <span>
#include <string>
#include <vector>

#include "penumbra/solvers/results.hpp"

/// The field in time, when each source sends g(t) = cos(ωt) · exp(−(ωt / (π·cycles))²) with the
/// problem's own ω. The speed is 1 where the problem gives k.
namespace penumbra {

struct PulseOptions {
  double cycles = 3;
  /// Relative to the peak at each point, or to 1/100 of the largest peak where that is more. For
  /// pictures and for more than 256 points, it is relative to the largest peak.
  double tolerance = 1e-3;
  /// After this many, a scene that still rings is given up as not converged.
  int max_solves = 2000;
  Precision precision = Precision::full;
};

struct PulseAccuracy {
  /// Bounds the error at every time, in the terms of the tolerance.
  double error_estimate = 0;
  /// False when the tolerance was not met; a warning then says why.
  bool converged = true;
  std::vector<std::string> warnings;
};

struct Pulse : PulseAccuracy {
  /// values[i][j] is the real total field at point i and time j.
  std::vector<std::vector<double>> values;
  int solves = 0;
};

/// Sums solves at real frequencies, which it chooses itself.
Pulse pulse(const Problem& problem, std::span<const Vec2> points, std::span<const double> times,
            const PulseOptions& options = {}, const Progress& progress = {});

// The stages of `pulse`, for callers that spread the solves over threads or keep them for a film:
// plan a band, sample it at its wavenumbers, and review it until that is finished.

/// A range of k on which the field is interpolated between Chebyshev's extreme points. The first,
/// from k = 0, has degree 0 and is extrapolated from those above it.
struct BandPiece {
  double lower = 0;
  double upper = 0;
  int degree = 0;
  /// The Chebyshev coefficients of a polynomial that vanishes at the resonances near the piece.
  std::vector<Complex> denominator{};
};

/// Plain data, of which callers need only `begins`, `ends` and `solves`.
struct PulseBand {
  PulseOptions options{};
  /// The carrier's wavenumber, and the least that the scene can be solved at.
  double k = 0;
  double least_k = 0;
  double speed = 1;
  /// For each point, or one for all: the middle of the path lengths by which echoes are expected.
  /// Its phase is taken out of the field before that is interpolated.
  std::vector<double> delays{};
  /// The widest range of those path lengths.
  double spread = 0;
  /// From before the pulse reaches any point until its first echoes have passed them all.
  double begins = 0;
  double ends = 0;
  /// Adjacent, from k = 0 upward.
  std::vector<BandPiece> pieces{};
  /// Of this band and the coarser ones before it.
  int solves = 0;
};

PulseBand plan_pulse(const Problem& problem, std::span<const Vec2> points,
                     const PulseOptions& options = {});

/// Ascending. A finer band repeats many of them bit for bit.
std::vector<double> wavenumbers(const PulseBand& band);

struct SpectrumSample {
  /// The total field at each point.
  std::vector<Complex> field;
  /// An estimate of its absolute error.
  double error = 0;
  std::vector<std::string> warnings{};
};

SpectrumSample sample_spectrum(const Problem& problem, std::span<const Vec2> points,
                               const PulseBand& band, double k);

struct PulseReview : PulseAccuracy {
  /// The largest modulus in time that was found at any point.
  double peak = 0;
  /// When `finished`, the band to sum the samples with. Otherwise the finer one to sample next.
  PulseBand band;
  bool finished = true;
};

/// `samples` follow `wavenumbers(band)`. Where the band has one delay, they may hold any subset of
/// the points.
PulseReview review_pulse(const PulseBand& band, std::span<const SpectrumSample> samples);

std::vector<std::vector<double>> pulse_values(const PulseBand& band,
                                              std::span<const SpectrumSample> samples,
                                              std::span<const double> times);

/// For a band with one delay, as that of a picture has: the field at `time` is the real part of
/// Σ weights[j] · samples[j].field.
std::vector<Complex> pulse_weights(const PulseBand& band, double time);

}  // namespace penumbra
