#pragma once

#include <string>

#include "scene/scene.hpp"

/// What the solvers share in order to stay honest at a sharp resonance. A source may drive a mode
/// so weakly that no residual shows it, while its share of the answer is large. So each solves once
/// for noise, which drives every mode.
namespace penumbra {

inline constexpr struct {
  /// A mode holds about 1 of the noise, so an iteration cannot reach this residual without meeting
  /// it. The chance that it holds less is the square. Each digit more costs a seventh of a solve.
  double probe_residual = 0.02;
  /// Up to this many times the root of its terms, the answer to noise needs no mode to explain it.
  /// More would hide a mode from the bound on rounding; less would count rounding too high.
  double background_gain = 3;
  /// Beyond this change in the answer to noise from one discretisation to the next, the pole might
  /// be anywhere, even at k itself.
  double most_detuning = 0.3;
  /// A discretisation may misplace a pole by this many times the error of its answers, and by no
  /// less than the floor. Where that could reach k, watching the pole costs up to half as much
  /// again.
  double pole_safety = 3;
  double least_pole_doubt = 1e-5;
  /// A warning calls no weaker magnification a resonance.
  double least_named = 30;
  /// From this magnification on, a mesh that misses its aim is laid out anew for the modes.
  double least_sharp = 1e3;
} resonance;

/// False where theory rules out a trapped wave: round one opaque body that is convex, or soft and
/// star-shaped, and whose wall guides no wave.
bool may_resonate(const Scene& scene);
bool may_resonate(const SimpleScene& scene);

/// Whether a pole may lie at k, given the norm of the answer to noise and the error of answers.
inline bool pole_in_reach(double noise_size, double error) {
  return !(noise_size * std::fmax(resonance.pole_safety * error, resonance.least_pole_doubt) < 1);
}

/// What to multiply the distance between two answers by, if the answer to noise changed by this
/// much between them. The finer pole is at least two fifths nearer to the true one.
inline double detuning_factor(double detuning) {
  return 1 / (1 - 2.5 * std::fmin(detuning, resonance.most_detuning));
}

std::string resonance_cause(double amplification);

}  // namespace penumbra
