#pragma once

#include <span>
#include <string>
#include <vector>

#include "penumbra/solvers/solution.hpp"

/// What plots need to know of a problem and of a solution's space, in the user's unit, place and
/// curve parameter.
namespace penumbra {

struct ShadowBoundary {
  double t = 0;
  Vec2 position;
  double fock_length = 0;
};

struct ProblemDescription {
  double perimeter = 0;
  /// k × perimeter / 2π.
  double wavelengths = 0;
  /// Opposite corners of the smallest upright box round the obstacle.
  Vec2 lower;
  Vec2 upper;
  bool anticlockwise = true;
  bool convex = true;
  /// By ascending t in [0, 2π).
  std::vector<ShadowBoundary> shadow_boundaries;
};

ProblemDescription describe(const Problem& problem);

struct BoundarySample {
  Vec2 position;
  /// Outward, of unit length.
  Vec2 normal;
  /// From t = 0, growing with t.
  double arc_length = 0;
  double speed = 0;
  /// Positive where the obstacle is convex.
  double curvature = 0;
  /// Whether α·ν > 0.
  bool shadow = false;
};

std::vector<BoundarySample> sample_boundary(const Problem& problem, std::span<const double> t);

/// Kirchhoff's current: 2ik α·ν u^inc where the incident rays arrive, and 0 on the parts that face
/// away or lie behind another part.
std::vector<Complex> physical_optics(const Problem& problem, std::span<const double> t);

/// η e^{−ikα·γ}.
std::vector<Complex> slow_amplitude(const Solution& solution, std::span<const double> t,
                                    const Progress& progress = {});

/// The support of one patch: 0 ≤ from < 2π and from < to ≤ from + 2π.
struct SupportInterval {
  std::string name;
  double from = 0;
  double to = 0;
  int degree = 0;
  /// `forward` travels towards larger t.
  Phase phase = Phase::incident;
};

/// In the order of the space's patches. Empty unless the current is an `Expansion`.
std::vector<SupportInterval> support_intervals(const Solution& solution);

/// One patch at equally spaced values of its local variable u, in the order of ascending t.
struct BasisSamples {
  std::vector<double> u;
  std::vector<double> t;
  std::vector<double> arc_length;
  std::vector<double> window;
  /// Window times local basis, without the oscillating phase.
  std::vector<std::vector<Complex>> functions;
};

BasisSamples sample_basis(const Solution& solution, std::size_t interval, std::size_t samples);

}  // namespace penumbra
