#include "penumbra/geometry/fit.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/curve.hpp"
#include "geometry/fit/noise.hpp"
#include "geometry/fit/outline.hpp"
#include "geometry/fit/piecewise.hpp"
#include "geometry/fit/smooth_fit.hpp"
#include "geometry/fit/warnings.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

using fitting::Corner;
using fitting::PointList;
using fitting::Trial;

/// Empirical: when points pass for a smooth curve. Too lax rounds real corners away, and too strict
/// gives a smooth shape corners. Distances are shares of the outline's size.
constexpr struct {
  /// Fewer points than this do not determine even an ellipse.
  std::size_t least_points = 5;
  /// Where a smooth curve is tried on an outline that seems to have corners, it has at most these.
  int most_harmonics_at_corners = 40;
  /// So wide a miss among so few points is no noise.
  int few_points = 40;
  double wide_miss = 0.02;
  double warned_miss = 0.01;
} smooth_reading;

/// What a smooth curve through the points makes of an apparent corner.
enum class Verdict { smooth, doubtful, corner };

/// The turn is smooth if the curve takes it in an arc that holds several points and that lies
/// further from a sharp corner than they scatter.
Verdict judge(const PointList& outline, const Trial& trial, const Corner& corner) {
  constexpr int samples = 64;
  const double from = trial.parameters[corner.before];
  const double extent = wrap(trial.parameters[corner.after] - from);
  double curvature = 0;
  for (int i = 0; i <= samples; ++i) {
    const CurvePoint at = fitting::evaluate(trial.series, from + extent * i / samples);
    curvature = std::max(curvature, std::abs(at.curvature()));
  }
  const std::size_t n = outline.points.size();
  const Vec2 here = outline.points[corner.point];
  const double spacing = length(outline.points[(corner.point + 1) % n] - here) / 2 +
                         length(outline.points[(corner.point + n - 1) % n] - here) / 2;
  const double bracket = length(outline.points[corner.after] - outline.points[corner.before]);
  const double arc = std::min(corner.turn, pi / 2) / curvature;
  if (arc < 0.3 * spacing || 6 * trial.largest_distance() * curvature > 1) return Verdict::corner;
  const bool is_resolved = arc > std::max(3 * spacing, 1.5 * bracket) && corner.turn < 2 * pi / 3;
  return is_resolved ? Verdict::smooth : Verdict::doubtful;
}

/// Whether the points follow so simple a curve so closely that its sharp turns must be tips that
/// they sample coarsely, like those of a thin ellipse.
bool is_simple_curve(const Trial& trial) {
  const double rms = std::sqrt(trial.mean_square);
  if (trial.harmonics() <= 3 && rms < std::pow(0.1, 3 + trial.harmonics())) return true;
  if (trial.harmonics() > 1) return false;
  // The more points there are, the surer it is that a scatter without a trend is noise.
  const std::size_t count = trial.distances.size();
  return rms < (count < 100 ? 1e-3 : 1e-2) && (count < 20 || !fitting::has_trend(trial));
}

/// The polygon through the points, blurred along its length by a Gaussian. That rounds corners
/// without the ripples of a truncated series, and keeps a convex polygon convex.
Trial rounded_polygon(std::span<const Vec2> points, int harmonics) {
  auto chords = fitting::chord_parameters(points);
  auto series = fitting::polygon_series(points, chords, harmonics);
  for (int m = 1; m <= harmonics; ++m) {
    const double factor = std::exp(-square(3.5 * m / harmonics));
    series[m] = {factor * series[m].cos, factor * series[m].sin};
  }
  return fitting::project(points, std::move(series), std::move(chords));
}

/// The curve in the user's unit and place, with t = 0 at the first point.
Shape user_shape(const PointList& outline, const Trial& trial) {
  Shape shape;
  fitting::Harmonics shift(trial.parameters[0]);
  for (const fitting::Term& term : trial.series) {
    const Vec2 cos = outline.size * (shift.cos() * term.cos + shift.sin() * term.sin);
    const Vec2 sin = outline.size * (shift.cos() * term.sin - shift.sin() * term.cos);
    shape.x.cos.push_back(cos.x);
    shape.x.sin.push_back(sin.x);
    shape.y.cos.push_back(cos.y);
    shape.y.sin.push_back(sin.y);
    shift.advance();
  }
  shape.x.cos[0] += outline.centre.x;
  shape.y.cos[0] += outline.centre.y;
  return shape;
}

/// Empty for a shape that the solver would refuse.
std::optional<double> solvable_perimeter(const Shape& shape) {
  try {
    return two_pi * Curve(shape).frame().scale;
  } catch (const Error&) {
    return std::nullopt;
  }
}

OutlineFit summarise(const PointList& outline, const Trial& trial) {
  return {user_shape(outline, trial),
          outline.size * trial.largest_distance(),
          outline.size * std::sqrt(trial.mean_square),
          {}};
}

std::optional<Trial> smooth_trial(std::span<const Vec2> points, bool has_corners) {
  if (points.size() < smooth_reading.least_points) return std::nullopt;
  if (has_corners) return fitting::fit_to_noise(points, smooth_reading.most_harmonics_at_corners);
  auto trial = fitting::fit_to_noise(points, limits::max_harmonic);
  if (points.size() <= smooth_reading.few_points &&
      (!trial || trial->largest_distance() > smooth_reading.wide_miss)) {
    if (auto through = fitting::interpolate(points)) return through;
  }
  return trial;
}

std::optional<OutlineFit> fit_smooth(const PointList& outline, std::span<const Corner> corners) {
  const auto trial = smooth_trial(outline.points, !corners.empty());
  if (!trial) return std::nullopt;

  std::vector<Corner> doubtful;
  if (!corners.empty() && !is_simple_curve(*trial)) {
    if (trial->mean_square > square(3e-3)) return std::nullopt;
    for (const Corner& corner : corners) {
      const Verdict verdict = judge(outline, *trial, corner);
      if (verdict == Verdict::corner) return std::nullopt;
      if (verdict == Verdict::doubtful) doubtful.push_back(corner);
    }
  }

  OutlineFit fit = summarise(outline, *trial);
  if (!solvable_perimeter(fit.shape)) return std::nullopt;
  if (!doubtful.empty()) {
    fit.warnings.push_back(doubt_warning(outline, doubtful));
  } else if (fit.max_distance > smooth_reading.warned_miss * outline.size) {
    fit.warnings.push_back(misfit_warning(outline, *trial));
  } else if (const auto warning = sparseness_warning(outline, *trial)) {
    fit.warnings.push_back(*warning);
  }
  return fit;
}

OutlineFit fit_polygon(const PointList& outline, const fitting::Sketch& sketch,
                       std::span<const Corner> corners) {
  // Rounding less helps where fine detail would be lost, or a narrow gap would close up.
  for (int harmonics = 96;; harmonics = std::min(2 * harmonics, limits::max_harmonic)) {
    const Trial trial = rounded_polygon(outline.points, harmonics);
    OutlineFit fit = summarise(outline, trial);
    const bool is_last = harmonics == limits::max_harmonic;
    const auto perimeter = solvable_perimeter(fit.shape);
    if (perimeter && (is_last || *perimeter > 0.93 * outline.size * sketch.perimeter)) {
      fit.warnings.push_back(corners.empty() ? misfit_warning(outline, trial)
                                             : corner_warning(outline, corners, fit.max_distance));
      return fit;
    }
    if (!is_last) continue;
    const auto sharpest =
        std::max_element(corners.begin(), corners.end(),
                         [](const Corner& a, const Corner& b) { return a.turn < b.turn; });
    const std::size_t point = corners.empty() ? trial.farthest_point() : sharpest->point;
    fitting::refuse_outline(
        "the outline has a cusp or too sharp a corner, or nearly touches itself. Look near " +
            outline.describe(point) + ", and round or widen the shape there.",
        {.place = outline.place(point)});
  }
}

/// With `rounds` unset, empty where the curve would round what may be a corner.
std::optional<OutlineFit> fit_fourier(PointList outline, bool rounds) {
  fitting::require_simple_closed(outline, fitting::sketch_outline(outline));
  fitting::fill_straight_sides(outline);
  const fitting::Sketch sketch = fitting::sketch_outline(outline);
  const auto corners = fitting::find_corners(outline, sketch);
  auto fit = fit_smooth(outline, corners);
  if (rounds) return fit ? fit : fit_polygon(outline, sketch, corners);
  return fit && (corners.empty() || fit->warnings.empty()) ? fit : std::nullopt;
}

/// A curve of few harmonics, if one passes through the points so exactly that their many sharp
/// turns must come of coarse sampling.
std::optional<OutlineFit> fit_coarse_curve(const PointList& outline, std::size_t corners) {
  const std::size_t count = outline.points.size();
  if (count < 13 || count > 100 || corners < std::max<std::size_t>(count / 5, 9))
    return std::nullopt;
  const auto trial = fitting::fit_to_noise(outline.points, 8);
  if (!trial || trial->largest_distance() > 2e-5) return std::nullopt;
  OutlineFit fit = summarise(outline, *trial);
  return solvable_perimeter(fit.shape) ? std::optional(fit) : std::nullopt;
}

OutlineFit fit_with_corners(const PointList& outline, std::span<const Vec2> given) {
  const double noise = fitting::estimate_noise(outline, given);
  const std::vector<fitting::Break> breaks = fitting::find_breaks(outline.points, noise);
  const auto corners = static_cast<std::size_t>(
      std::count_if(breaks.begin(), breaks.end(), [](auto each) { return each.corner; }));
  const auto gap = fitting::describe_gap(outline);
  if (!gap) {
    auto fit = corners == 0 ? fit_fourier(outline, false) : fit_coarse_curve(outline, corners);
    if (fit) return std::move(*fit);
  }
  try {
    OutlineFit fit = fitting::fit_pieces(outline, given, breaks, noise);
    if (gap && corners < outline.points.size()) {
      fit.warnings.push_back("The outline was closed across a gap. " + *gap +
                             " If no points are missing, repeat the first at the end.");
    }
    return fit;
  } catch (const Error&) {
    // Its messages say more about points that are no outline.
    fitting::require_simple_closed(outline, fitting::sketch_outline(outline));
    throw;
  }
}

}  // namespace

OutlineFit fit_outline(std::span<const Vec2> points, Corners corners) {
  const PointList outline = fitting::clean_outline(points);
  if (corners == Corners::keep) return fit_with_corners(outline, points);
  return fit_fourier(outline, true).value_or(OutlineFit{});
}

std::optional<std::string> fit_distance_warning(const OutlineFit& fit, double k, double tolerance) {
  // Moving a mirror by d changes the path of the reflected wave by up to 2d.
  const double phase = 2 * k * fit.max_distance;
  if (!(phase > std::max(tolerance, 0.01))) return std::nullopt;
  return "The fitted curve is up to " + to_text(fit.max_distance, 2) +
         " from the points, which is " + to_text(k * fit.max_distance / two_pi, 2) +
         " wavelengths at k = " + to_text(k) + " and can shift the phase of reflected waves by " +
         to_text(phase, 2) +
         " radians. The error estimate is for the fitted curve. Unless the distance comes from a "
         "corner, give more digits or more points.";
}

}  // namespace penumbra
