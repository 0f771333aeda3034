#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "geometry/survey.hpp"
#include "penumbra/solvers/problem.hpp"
#include "scene/input_checks.hpp"

namespace penumbra {

/// A problem's outlines, placed in the normalised frame and checked against each other and the
/// ground. It depends on no material, source or wavenumber.
struct Layout {
  Frame frame;
  Closeness closeness;
  std::vector<Outline> outlines;
  /// The innermost obstacle that holds each.
  std::vector<std::optional<std::size_t>> parents;
  std::optional<double> ground;
  /// Where the only obstacle is a Fourier curve: that curve, placed. Its frame is the scene's.
  std::shared_ptr<const Curve> only_curve;
};

Layout lay_out(const Problem& problem);

/// "obstacles[3]", or nothing if the problem gives `shape`.
inline Key obstacle_key(const Problem& problem, std::size_t index) {
  return problem.obstacles.empty() ? Key{} : Key::element("obstacles", index);
}

/// "obstacles[3]", or "the obstacle".
inline std::string obstacle_name(const Problem& problem, std::size_t index) {
  return problem.obstacles.empty() ? "the obstacle" : obstacle_key(problem, index).text;
}

/// A normalised point in the user's unit, for messages.
std::string place_text(const Frame& frame, Vec2 x);

}  // namespace penumbra
