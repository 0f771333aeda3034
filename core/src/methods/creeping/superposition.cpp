#include "methods/creeping/superposition.hpp"

#include <algorithm>

#include "fields/boundary_values.hpp"
#include "fields/on_edges.hpp"
#include "fields/wall_rule.hpp"
#include "geometry/outline_facts.hpp"

namespace penumbra {
namespace {

constexpr struct {
  /// A round that misses the tolerance is followed by one that aims this much below what it needs.
  double margin = 0.6;
  int most_rounds = 3;
} superposition;

/// One source's answer, at the amplitude 1.
struct Part {
  Solution solution;
  RelativeErrors sizes;
};

Trace unknown_trace(const Scene& scene) {
  return scene.bodies().front().wall.current_unknown ? Trace::current : Trace::field;
}

RelativeErrors sizes_of(const Scene& scene, const WallRule& rule, std::span<const Complex> values) {
  SquaredNorms squares;
  add_norms(scene, rule, unknown_trace(scene), values, squares);
  return squares.sizes(scene, unknown_trace(scene));
}

Part solve_part(const Scene& scene, Emitter source, double tolerance, const SolveAlone& solve) {
  source.amplitude = 1;
  const Scene lit = scene.lit_by({source});
  Solution solution = solve(lit, tolerance);
  solution.current = to_edges(lit, solution.current);
  const WallRule rule = wall_rule(lit, std::array<const Current*, 1>{&solution.current});
  const RelativeErrors sizes =
      sizes_of(lit, rule, boundary_values(lit, solution.current, unknown_trace(lit), rule.places));
  return {std::move(solution), sizes};
}

// Errors of different phases add in squares. Where they add in step, so do the waves themselves.
Solution sum_of(const Scene& scene, const std::vector<Part>& parts) {
  const WallRule rule = wall_rule(scene, std::array{&parts.front().solution.current});
  std::vector<Complex> values(rule.places.size());
  Solution sum;
  sum.method = Method::creeping;
  Expansion all;
  RelativeErrors squares;
  RelativeErrors in_step;
  double total = 0;
  double exact_squares = 0;
  double sampled_squares = 0;
  for (std::size_t j = 0; j < parts.size(); ++j) {
    const auto& [solution, sizes] = parts[j];
    const Complex amplitude = scene.sources()[j].amplitude;
    Expansion own = std::get<Expansion>(solution.current);
    for (Complex& coefficient : own.coefficients) coefficient *= amplitude;
    for (Patch& patch : own.space) {
      patch.name += " of source " + std::to_string(j + 1);
      if (patch.phase == Phase::incident) patch.source = static_cast<int>(j);
    }
    const std::vector<Complex> samples = edge_values(scene, own, unknown_trace(scene), rule.places);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += samples[i];
    all.space.insert(all.space.end(), own.space.begin(), own.space.end());
    all.coefficients.insert(all.coefficients.end(), own.coefficients.begin(),
                            own.coefficients.end());

    const RelativeErrors& errors = solution.error_estimate;
    const double size = std::abs(amplitude) * sizes.global;
    squares.global += square(errors.global * size);
    squares.shadow += square(errors.shadow * std::abs(amplitude) * sizes.shadow);
    in_step = {in_step.global + errors.global * size, in_step.shadow + errors.shadow * size};
    total += size;
    exact_squares += square(size);
    sampled_squares += square(sizes_of(scene, rule, samples).global);
    sum.condition_number = std::max(sum.condition_number, solution.condition_number);
  }
  // The rule is graded for one source, and misjudges another's peak alike in the sum and alone.
  const RelativeErrors sizes = sizes_of(scene, rule, values);
  const double global =
      std::max(in_step.global / total,
               std::sqrt(squares.global * sampled_squares / exact_squares) / sizes.global);
  sum.error_estimate = {
      global, sizes.shadow == 0
                  ? global
                  : std::max(in_step.shadow / total, std::sqrt(squares.shadow) / sizes.shadow)};
  sum.dofs = static_cast<int>(all.coefficients.size());
  sum.current = std::move(all);
  return sum;
}

bool has_common_shadow(const Scene& scene) {
  const Outline& outline = scene.bodies().front().outline;
  const std::vector<Place> places = polyline_places(outline, 1e-3);
  return outline.closed() && std::any_of(places.begin(), places.end(), [&](const Place& place) {
           return scene.illumination().faces_away(outline.at(place).position,
                                                  outline.outward(place));
         });
}

}  // namespace

Solution superpose(const Scene& scene, double tolerance, const SolveAlone& solve,
                   const Progress& progress) {
  std::vector<Part> parts(scene.sources().size());
  const auto count = static_cast<double>(parts.size());
  // A common shadow holds the errors of all sources, and may hold the wave of only one.
  double aim = has_common_shadow(scene) ? tolerance / std::sqrt(count) : tolerance;
  std::optional<Solution> best;
  for (int round = 0; round < superposition.most_rounds; ++round) {
    for (std::size_t j = 0; j < parts.size(); ++j) {
      report(progress, "solving", static_cast<double>(j) / count);
      if (round == 0 || parts[j].solution.error_estimate.worst() > aim)
        parts[j] = solve_part(scene, scene.sources()[j], aim, solve);
    }
    Solution sum = sum_of(scene, parts);
    const double error = sum.error_estimate.worst();
    sum.converged = error <= tolerance;
    const auto stuck = std::find_if(parts.begin(), parts.end(),
                                    [](const Part& part) { return !part.solution.converged; });
    if (!sum.converged) {
      sum.warnings = {missed_tolerance(tolerance, sum.error_estimate) +
                      (stuck == parts.end()
                           ? ", since the sum of the sources is much weaker than its parts."
                           : ". One source was solved alone, with this result. " +
                                 stuck->solution.warnings.back())};
    }
    if (!best || error < best->error_estimate.worst()) best = std::move(sum);
    if (best->converged || stuck != parts.end()) break;
    aim *= superposition.margin * tolerance / error;
  }
  return std::move(*best);
}

}  // namespace penumbra
