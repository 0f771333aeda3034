#pragma once

#include <span>
#include <vector>

#include "penumbra/solvers/pulse.hpp"

namespace penumbra {

/// Each is the largest over the points, relative to the peak as `PulseOptions::tolerance` is.
struct PieceErrors {
  /// ∫ W |U − its interpolant| over the piece, which bounds the error at every time.
  double interpolation = 0;
  /// What the errors of its solves add.
  double solves = 0;
  /// The last Chebyshev coefficients over the largest value, where `interpolation` is worst.
  double decay = 0;
};

struct PulseErrors {
  std::vector<PieceErrors> pieces;
  /// Of leaving out what lies above the last piece.
  double above = 0;
  double total = 0;
  /// Absolute, and the largest over the points.
  double peak = 0;
};

PulseErrors pulse_errors(const PulseBand& band, std::span<const SpectrumSample> samples);

}  // namespace penumbra
