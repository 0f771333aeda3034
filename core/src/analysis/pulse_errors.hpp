#pragma once

#include <span>
#include <vector>

#include "penumbra/solvers/pulse.hpp"

namespace penumbra {

/// Each is the largest over the points, relative to the peak as `PulseOptions::tolerance` is.
struct PieceErrors {
  /// Of its interpolant, at any time.
  double interpolation = 0;
  /// What the errors of its solves add.
  double solves = 0;
};

struct PulseErrors {
  std::vector<PieceErrors> pieces;
  /// Of leaving out what lies above the last piece.
  double above = 0;
  double total = 0;
  /// Absolute, and the largest over the points.
  double peak = 0;
};

/// Gives a denominator to each piece that has none yet.
void fit_resonances(PulseBand& band, std::span<const SpectrumSample> samples);

PulseErrors pulse_errors(const PulseBand& band, std::span<const SpectrumSample> samples);

}  // namespace penumbra
