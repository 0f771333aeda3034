#include "geometry/fit/warnings.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/fit/smooth_fit.hpp"
#include "penumbra/error.hpp"

namespace penumbra::fitting {
namespace {

std::string list_turns(const PointList& outline, std::span<const Corner> corners) {
  constexpr std::size_t most_listed = 4;
  std::string places;
  for (std::size_t i = 0; i < std::min(corners.size(), most_listed); ++i) {
    places += (i > 0 ? ", " : "") + to_text(std::round(corners[i].turn * 180 / pi)) + "° near " +
              outline.describe(corners[i].point);
  }
  return corners.size() > most_listed ? places + " and elsewhere" : places;
}

}  // namespace

std::string corner_warning(const PointList& outline, std::span<const Corner> corners,
                           double distance) {
  return "The outline has " +
         (corners.size() == 1 ? "a corner" : std::to_string(corners.size()) + " corners") +
         ": it turns by " + list_turns(outline, corners) +
         ". The points were joined by straight lines and the corners rounded, which moved the "
         "outline by up to " +
         to_text(distance, 2) +
         ". Results and error estimates are for the rounded shape. To solve the shape with its "
         "corners, give corners: \"keep\". If it is smooth there, give more points.";
}

std::string doubt_warning(const PointList& outline, std::span<const Corner> corners) {
  return "The points turn abruptly, by " + list_turns(outline, corners) +
         ". If the shape has a corner there, it has been rounded, which corners: \"keep\" avoids. "
         "Give more points or more digits "
         "to show what it does.";
}

std::optional<std::string> sparseness_warning(const PointList& outline, const Trial& trial) {
  std::size_t widest = 0;
  double largest = 0;
  for (std::size_t i = 0; i < outline.points.size(); ++i) {
    const std::size_t next = (i + 1) % outline.points.size();
    const double scatter = std::abs(trial.distances[i]) + std::abs(trial.distances[next]);
    const double height = bulge(outline.points, trial, i) - scatter / 2;
    if (height > largest) {
      largest = height;
      widest = i;
    }
  }
  if (largest < 0.008) return std::nullopt;
  return "The points are far apart: after " + outline.describe(widest) + " the fitted curve runs " +
         to_text(largest * outline.size, 2) +
         " from the straight line to the next point. If the points are the corners of a polygon, "
         "those corners have been rounded away. Give more points to fix the shape.";
}

std::string misfit_warning(const PointList& outline, const Trial& trial) {
  const std::size_t farthest = trial.farthest_point();
  return "The fitted curve misses " + outline.describe(farthest) + " by " +
         to_text(outline.size * std::abs(trial.distances[farthest]), 2) +
         ", and any corner has been rounded. Look there for a stray point, or give more points or "
         "more digits.";
}

}  // namespace penumbra::fitting
