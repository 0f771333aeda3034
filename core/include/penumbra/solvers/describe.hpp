#pragma once

#include <optional>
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

/// A place where an outline's tangent jumps, or an end of a screen.
struct CornerPoint {
  double t = 0;
  Vec2 position;
  /// Inside the obstacle, so below 180 where it is convex. On a screen it is the angle on the left
  /// of the direction of travel, and 0 at the ends.
  double angle_deg = 0;
};

struct ObstacleDescription {
  /// False for a screen.
  bool closed = true;
  /// False inside an opaque obstacle.
  bool reached = true;
  /// The innermost obstacle that this one lies in.
  std::optional<std::size_t> parent;
  double perimeter = 0;
  Vec2 lower;
  Vec2 upper;
  /// True of a screen.
  bool anticlockwise = true;
  /// Of screens, only a straight one is.
  bool convex = true;
  /// By ascending t.
  std::vector<CornerPoint> corners;
  /// For drawing: a line from t = 0 to t = 2π through every corner, within a thousandth of the
  /// obstacle's size of the outline, and the t of each of its points.
  std::vector<Vec2> outline;
  std::vector<double> outline_t;
};

struct ProblemDescription {
  /// Of all outlines together, with a screen's length counted once.
  double perimeter = 0;
  /// k × perimeter / 2π.
  double wavelengths = 0;
  /// Opposite corners of the smallest upright box round all outlines.
  Vec2 lower;
  Vec2 upper;
  /// Of the first obstacle.
  bool anticlockwise = true;
  /// Whether there is one obstacle, and it is convex.
  bool convex = true;
  /// Where the first source's rays graze a smooth part of the first obstacle, by ascending t in
  /// [0, 2π). Corners and screens have none.
  std::vector<ShadowBoundary> shadow_boundaries;
  std::vector<ObstacleDescription> obstacles{};
  /// As `wavenumber` gives it.
  double k = 0;
  /// Whether this is one soft Fourier curve in one plane wave with no ground, which is what
  /// `nystrom` and the paper's spaces take.
  bool simple = true;
  /// About obstacles that are left out.
  std::vector<std::string> warnings{};
};

ProblemDescription describe(const Problem& problem);

inline constexpr int in_no_obstacle = -1;
inline constexpr int under_ground = -2;

/// For each point, the index of the innermost obstacle that holds it, reached or not, or one of the
/// two constants above. A screen holds no point.
std::vector<int> locate(const Problem& problem, std::span<const Vec2> points);

struct BoundarySample {
  Vec2 position;
  /// Outward, of unit length. On a screen it points right of the direction of travel.
  Vec2 normal;
  /// From t = 0, growing with t.
  double arc_length = 0;
  double speed = 0;
  /// Positive where the obstacle is convex.
  double curvature = 0;
  /// Whether the wall faces away from every source: α·ν > 0 in one plane wave. Never on a screen.
  bool shadow = false;
};

std::vector<BoundarySample> sample_boundary(const Problem& problem, std::span<const double> t,
                                            std::size_t obstacle = 0);

/// Kirchhoff's boundary values: those of a flat wall of the same material wherever the rays of a
/// source or of its image in the ground arrive, and 0 on the parts that face away or lie behind
/// another part. On a soft wall in a plane wave, the current is 2ik α·ν u^inc.
std::vector<Complex> physical_optics(const Problem& problem, std::span<const double> t,
                                     std::size_t obstacle = 0, Trace trace = Trace::current);

/// η, or u, without the phase of the first source: η e^{−ikα·γ} in a plane wave.
std::vector<Complex> slow_amplitude(const Solution& solution, std::span<const double> t,
                                    const Progress& progress = {}, std::size_t obstacle = 0,
                                    Trace trace = Trace::current);

/// The support of one patch: 0 ≤ from < 2π and from < to ≤ from + 2π.
struct SupportInterval {
  std::string name;
  double from = 0;
  double to = 0;
  int degree = 0;
  /// `forward` travels towards larger t.
  Phase phase = Phase::incident;
  std::size_t obstacle = 0;
  Trace trace = Trace::current;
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
