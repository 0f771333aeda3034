#include "geometry/fit/smooth_fit.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "penumbra/limits.hpp"

namespace penumbra::fitting {
namespace {

/// Up to here a fit costs so little that every number of harmonics is tried, from every start.
constexpr int few_harmonics = 12;

/// The harmonics are chosen on about this many points, which makes the cost linear in the rest.
constexpr std::size_t search_points = 2048;

int next_harmonics(int harmonics) {
  return harmonics < few_harmonics ? harmonics + 1 : harmonics + harmonics / 3;
}

/// A step costs the cube of the harmonics.
int step_budget(int harmonics) { return std::clamp(60'000 / (harmonics * harmonics), 3, 40); }

double count_of(const Trial& trial) { return static_cast<double>(trial.distances.size()); }

/// Whether the extra harmonics of `richer` follow the shape and not the noise. It must pass
/// Schwarz's criterion, and also halve the variance, because errors of rounding are not
/// independent.
bool improves(const Trial& richer, const Trial& simpler) {
  const double n = count_of(richer);
  const double spare = n - freedoms(richer.harmonics());
  const double extra = freedoms(richer.harmonics()) - freedoms(simpler.harmonics());
  const double gain = simpler.mean_square / richer.mean_square * spare / (spare + extra);
  return gain > 2 && spare * std::log(gain) > std::min(extra, 8.0) * std::log(n) / 2;
}

/// Whether the curve goes from each point to the next without an excursion.
bool follows_order(std::span<const Vec2> points, const Trial& trial) {
  const double slack = 4 * std::sqrt(trial.mean_square) + 1e-9;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t next = (i + 1) % points.size();
    const double reach = 0.75 * length(points[next] - points[i]) + std::abs(trial.distances[i]) +
                         std::abs(trial.distances[next]);
    if (bulge(points, trial, i) > reach + slack) return false;
  }
  return true;
}

/// Starts from the last fit, from points taken as even in arc length, and from points taken as
/// even in t, which is exact for a tabulated formula.
std::optional<Trial> fit_harmonics(std::span<const Vec2> points, int harmonics,
                                   const std::optional<Trial>& last) {
  const auto chords = chord_parameters(points);
  std::vector<Trial> starts;
  starts.push_back(project(points, polygon_series(points, chords, harmonics), chords));
  starts.push_back(
      project(points, sample_series(points, harmonics), equal_parameters(points.size())));
  if (last) {
    starts.push_back(*last);
    starts.back().series.resize(harmonics + 1);
  }
  std::sort(starts.begin(), starts.end(),
            [](const Trial& a, const Trial& b) { return a.mean_square < b.mean_square; });

  std::optional<Trial> best;
  for (Trial& start : starts) {
    if (best && harmonics > 4 * few_harmonics) break;
    if (!turns_once(start.series)) continue;
    Trial trial = refine(points, std::move(start), step_budget(harmonics));
    const bool better = !best || trial.mean_square < best->mean_square;
    if (better && follows_order(points, trial)) best = std::move(trial);
  }
  return best;
}

/// Whether to look further than `harmonics`, given the best fit so far.
bool is_enough(const Trial& best, int harmonics) {
  const double rms = std::sqrt(best.mean_square);
  if (rms < 1e-15) return true;
  if (harmonics < few_harmonics) {
    // Among few points a trend is hard to tell from noise.
    const bool stalled = harmonics >= best.harmonics() + 4 && count_of(best) >= 100;
    return (rms < 1e-11 || stalled) && !has_trend(best);
  }
  // Harmonics slow every later step, so the more there are, the more it takes to ask for others.
  const double wanted = harmonics < 48 ? 1e-12 : harmonics < 100 ? 1e-9 : 1e-6;
  return rms < wanted || !has_trend(best);
}

std::optional<Trial> search(std::span<const Vec2> points, int max_harmonics) {
  // A quarter of the points stay spare, to tell noise from shape.
  const int most = std::clamp((3 * static_cast<int>(points.size()) / 4 - 1) / 4, 1, max_harmonics);
  std::optional<Trial> best;
  std::optional<Trial> last;
  for (int harmonics = 1;; harmonics = std::min(next_harmonics(harmonics), most)) {
    last = fit_harmonics(points, harmonics, last);
    if (last && (!best || improves(*last, *best))) best = last;
    if (harmonics == most || (best && is_enough(*best, harmonics))) return best;
  }
}

/// Indices of a selection that is dense wherever the points are, and leaves no long gap.
std::vector<std::size_t> select_points(std::span<const Vec2> points) {
  const std::size_t stride = points.size() / search_points;
  const auto chords = chord_parameters(points);
  std::vector<std::size_t> chosen{0};
  for (std::size_t i = 1; i < points.size(); ++i) {
    const bool far = chords[i] - chords[chosen.back()] > two_pi / search_points;
    if (far || i - chosen.back() >= stride) chosen.push_back(i);
  }
  return chosen;
}

}  // namespace

std::optional<Trial> fit_to_noise(std::span<const Vec2> points, int max_harmonics) {
  if (points.size() < 2 * search_points) return search(points, max_harmonics);

  const auto chosen = select_points(points);
  std::vector<Vec2> selection(chosen.size());
  for (std::size_t j = 0; j < chosen.size(); ++j) selection[j] = points[chosen[j]];
  const auto found = search(selection, max_harmonics);
  if (!found) return std::nullopt;

  std::vector<double> guesses(points.size());
  for (std::size_t i = 0, j = 0; i < points.size(); ++i) {
    if (j + 1 < chosen.size() && chosen[j + 1] == i) ++j;
    guesses[i] = found->parameters[j];
  }
  return refine(points, project(points, found->series, std::move(guesses)), 1);
}

std::optional<Trial> interpolate(std::span<const Vec2> points) {
  return fit_harmonics(points, static_cast<int>(points.size()) / 3, std::nullopt);
}

bool has_trend(const Trial& trial) {
  // Bartlett's test: the first m frequencies of noise hold 2m / n of its energy.
  const double n = count_of(trial);
  std::vector<Vec2> signal(trial.distances.size());
  for (std::size_t i = 0; i < signal.size(); ++i) signal[i].x = trial.distances[i];
  const int highest = std::min(limits::max_harmonic, static_cast<int>(signal.size() - 1) / 2);
  const Series spectrum = sample_series(signal, highest);
  double energy = 0;
  for (int m = 1; m <= highest; ++m) {
    energy += (square(spectrum[m].cos.x) + square(spectrum[m].sin.x)) / 2;
    if (energy > (2 * m / n + 0.3) * trial.mean_square) return true;
  }
  return false;
}

double bulge(std::span<const Vec2> points, const Trial& trial, std::size_t i) {
  const std::size_t next = (i + 1) % points.size();
  const double from = trial.parameters[i];
  const double to = trial.parameters[next] + (next == 0 ? two_pi : 0);
  const Vec2 middle = evaluate(trial.series, (from + to) / 2).position;
  const Vec2 step = points[next] - points[i];
  const double along = std::clamp(dot(middle - points[i], step) / dot(step, step), 0.0, 1.0);
  return length(middle - points[i] - along * step);
}

}  // namespace penumbra::fitting
