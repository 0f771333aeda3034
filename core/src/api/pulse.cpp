#include "penumbra/solvers/pulse.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "analysis/pulse_band.hpp"
#include "analysis/pulse_spectrum.hpp"
#include "api/stored.hpp"
#include "penumbra/limits.hpp"
#include "penumbra/solvers/describe.hpp"
#include "penumbra/solvers/response.hpp"
#include "penumbra/solvers/solve.hpp"
#include "scene/scene.hpp"

namespace penumbra {
namespace {

constexpr std::size_t most_separate_points = 256;

/// The lengths of the paths by which a point hears the sources.
struct PathRange {
  double shortest = std::numeric_limits<double>::infinity();
  double longest = -std::numeric_limits<double>::infinity();

  void include(double path) {
    shortest = std::min(shortest, path);
    longest = std::max(longest, path);
  }
};

/// With their places in the user's frame.
std::vector<Emitter> users_sources(const Problem& problem) {
  const Scene scene(problem);
  std::vector<Emitter> sources = scene.given_sources();
  for (Emitter& source : sources) {
    if (source.at) source.at = scene.frame().user(*source.at);
  }
  return sources;
}

/// A guess from the circle round the obstacles. A wrong one costs solves, but not accuracy.
class EchoPaths {
 public:
  EchoPaths(const Problem& problem, const ProblemDescription& facts)
      : sources_(users_sources(problem)) {
    Vec2 lower = facts.lower;
    if (problem.ground) {
      ground_ = problem.ground->y;
      lower.y = 2 * problem.ground->y - facts.upper.y;
    }
    centre_ = 0.5 * (lower + facts.upper);
    diameter_ = length(facts.upper - lower);
    for (const Emitter& source : sources_) to_centre_.include(source.ray(centre_).path);
  }

  PathRange to(Vec2 x) const {
    PathRange range;
    for (const Emitter& source : sources_) {
      range.include(source.ray(x).path);
      if (ground_) range.include(source.ray({x.x, 2 * *ground_ - x.y}).path);
    }
    range.include(to_centre_.longest + length(x - centre_) + diameter_);
    return range;
  }

 private:
  std::vector<Emitter> sources_;
  std::optional<double> ground_;
  Vec2 centre_;
  double diameter_ = 0;
  PathRange to_centre_;
};

void check_pulse_options(const PulseOptions& options) {
  if (!(options.cycles >= 0.1 && options.cycles <= 1e6)) {
    Key{"cycles"}.refuse_value(options.cycles, "; give 0.1 to a million, such as 3.",
                               std::clamp(options.cycles, 0.1, 1e6));
  }
  if (!(options.tolerance > 0 && options.tolerance < 1)) {
    Key{"tolerance"}.refuse_value(options.tolerance,
                                  "; give a fraction of the peak between 0 and 1, such as 1e-3.");
  }
}

/// The spectra of a picture are kept in single precision, and the others are copied to be summed.
int solves_that_fit(const PulseOptions& options, std::size_t points) {
  const std::size_t values =
      (options.precision == Precision::picture ? 16 : 4) * limits::max_evaluation_points;
  const std::size_t most = values / std::max<std::size_t>(points, 1);
  if (most >= 64) return std::min(options.max_solves, static_cast<int>(most));
  throw Error(ErrorCode::too_large, "x",
              "x has " + std::to_string(points) +
                  " points, whose spectra would not fit in memory; ask for at most " +
                  std::to_string(values / 256) + " at a time.",
              {points, values / 256});
}

/// A picture's huge value on a source would pass for the peak, by which all points are judged.
void silence_sources(const Problem& problem, std::span<const Vec2> points, double k,
                     std::span<Complex> field) {
  for (const Emitter& source : users_sources(problem)) {
    for (std::size_t i = 0; source.at && i < points.size(); ++i) {
      if (k * source.ray(points[i]).distance < 1e-9) field[i] = 0;
    }
  }
}

}  // namespace

PulseBand plan_pulse(const Problem& problem, std::span<const Vec2> points,
                     const PulseOptions& options) {
  check_pulse_options(options);
  // It checks the scene and the points.
  incident_field(problem, points);
  if (points.empty()) {
    throw Error(ErrorCode::invalid_input, "x", "x is empty; give at least one point.");
  }
  const ProblemDescription facts = describe(problem);
  PulseBand band{.options = options,
                 .k = facts.k,
                 .least_k = 1.001 * limits::min_wavelengths * two_pi / facts.perimeter,
                 .speed = problem.speed.value_or(1)};
  band.options.max_solves = solves_that_fit(options, points.size());

  const EchoPaths paths(problem, facts);
  PathRange all;
  for (const Vec2 x : points) {
    const PathRange range = paths.to(x);
    band.delays.push_back((range.shortest + range.longest) / 2);
    band.spread = std::max(band.spread, range.longest - range.shortest);
    all.include(range.shortest);
    all.include(range.longest);
  }
  if (options.precision == Precision::picture || points.size() > most_separate_points) {
    band.delays = {(all.shortest + all.longest) / 2};
    band.spread = all.longest - all.shortest;
  }
  // The envelope has fallen to 2% this far from its top.
  const double margin = 2 * SignalSpectrum(band).duration();
  band.begins = (all.shortest - margin) / band.speed;
  band.ends = (all.longest + margin) / band.speed;
  lay_out_band(band);
  return band;
}

SpectrumSample sample_spectrum(const Problem& problem, std::span<const Vec2> points,
                               const PulseBand& band, double k) {
  const PulseOptions& options = band.options;
  const bool is_picture = options.precision == Precision::picture;
  Problem tuned = problem;
  if (problem.frequency) {
    tuned.frequency = k * band.speed / two_pi;
  } else {
    tuned.k = k;
  }
  tuned.tolerance = is_picture
                        ? options.tolerance / 10
                        : std::min(problem.tolerance, std::max(options.tolerance / 1000, 1e-11));
  Solution solution = solve(tuned);
  std::vector<Complex> field = near_field(solution, points, options.precision);
  const std::vector<Complex> incident = incident_field(tuned, points);
  if (is_picture) silence_sources(problem, points, band.k, field);
  // The boundary's relative error is taken to be that of what the obstacles radiate.
  double radiated = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (field[i] != 0.0) radiated = std::max(radiated, std::abs(field[i] - incident[i]));
  }
  const double error = (solution.error_estimate.global + (is_picture ? 1e-3 : 0)) * radiated;
  return {std::move(field), error, std::move(solution.warnings)};
}

Pulse pulse(const Problem& problem, std::span<const Vec2> points, std::span<const double> times,
            const PulseOptions& options, const Progress& progress) {
  check_evaluation_points("times", times);
  if (!times.empty() && points.size() > limits::max_evaluation_points / times.size()) {
    throw Error(ErrorCode::too_large, "times",
                "times and the points make more values than the limit of " +
                    std::to_string(limits::max_evaluation_points) + "; ask for fewer at a time.",
                {times.size(), limits::max_evaluation_points / points.size()});
  }
  std::map<double, SpectrumSample> known;
  for (PulseBand band = plan_pulse(problem, points, options);;) {
    const std::vector<double> k = wavenumbers(band);
    std::vector<SpectrumSample> samples(k.size());
    // The highest are the likeliest to be refused.
    for (std::size_t j = k.size(); j-- > 0;) {
      report(progress, "solving frequencies",
             1 - static_cast<double>(j + 1) / static_cast<double>(k.size()));
      const auto found = known.find(k[j]);
      samples[j] = found == known.end() ? sample_spectrum(problem, points, band, k[j])
                                        : std::move(found->second);
    }
    const PulseReview review = review_pulse(band, samples);
    band = review.band;
    if (review.finished) return {review, pulse_values(band, samples, times), band.solves};
    known.clear();
    for (std::size_t j = 0; j < k.size(); ++j) known.emplace(k[j], std::move(samples[j]));
  }
}

}  // namespace penumbra
