#include "penumbra/solvers/creeping.hpp"

#include <algorithm>
#include <string>

#include "creeping_estimate.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

constexpr int highest_adaptive_degree = 22;
constexpr int max_passes = 14;
constexpr int max_stalls = 3;

/// A system on a layout, with a quadrature that is accurate enough for the errors to reach `aim`.
class CreepingSystem {
 public:
  CreepingSystem(const Scene& scene, const Grading& grading, double aim)
      : scene_(scene), aim_(aim), layout_(scene, grading), system_(scene) {}

  const CreepingLayout& layout() const { return layout_; }
  std::size_t unknowns() const { return system_.unknowns(); }

  void add(const GradedPatch& graded, int degree) {
    Patch patch = graded.patch;
    patch.degree = degree;
    // The shadow's current has a norm of about √k, and an error anywhere must be small beside it.
    const double allowed = 0.02 * aim_ * std::sqrt(std::max(scene_.k(), 1.0));
    add(patch, allowed / expected_size(graded));
  }

  Solution solve(const Problem& problem, const Progress& progress) {
    Solution solution;
    solution.problem = problem;
    solution.method = Method::creeping;
    solution.condition_number = system_.solve(progress);
    estimate_ = estimate_error(scene_, layout_, system_);
    solution.error_estimate = estimate_.errors;
    solution.dofs = static_cast<int>(unknowns());
    solution.current = expansion();
    return solution;
  }

  /// Enlarges the space wherever the last solve's error exceeded its share of the aim.
  void refine() {
    const std::size_t count = system_.members().size();
    const double share = 0.8 * aim_ / std::sqrt(static_cast<double>(count));
    // A patch's error leaks into the residual everywhere, so the small ones may not be their own.
    const double threshold = std::max(share, 0.01 * estimate_.errors.worst());
    for (std::size_t j = count; j-- > 0;) {
      if (estimate_.of_member[j] > threshold) enrich(j, 2 * estimate_.of_member[j] / share);
    }
    for (std::size_t side = 0; side < 2; ++side) {
      if (estimate_.of_front[side] <= std::max(share, 0.3 * estimate_.errors.worst())) continue;
      const double excess = estimate_.of_front[side] / share;
      for (const GradedPatch& graded :
           layout_.extend(creeping_phases[side], 1 + std::log(excess) / 1.5)) {
        add(graded, 5 + static_cast<int>(1.5 * std::log10(excess)));
      }
    }
  }

 private:
  void add(const Patch& patch, double tolerance) {
    const double gain = operator_gain(scene_, patch);
    // A second wave, whose direction is unknown, may meet no gain at all.
    system_.add(patch, std::min(tolerance, 1e-4),
                layout_.crosses_hollow() ? std::min(gain, 1.0) : gain);
  }

  /// Physical optics, plus the current of a shadow boundary's layer decayed to the patch's depth.
  double expected_size(const GradedPatch& graded) const {
    const Patch& patch = graded.patch;
    const double k = std::max(scene_.k(), 1.0);
    double size = 2 * std::cbrt(k * k) * std::exp(-1.5 * graded.depth);
    if (patch.phase != Phase::incident) return size;
    for (const double t : {patch.begin, patch.end}) {
      size += k * std::abs(dot(scene_.direction(), scene_.curve().at(t).normal()));
    }
    return size;
  }

  /// Raises a patch's degree, or halves it, so that its error falls by the factor `excess`.
  void enrich(std::size_t index, double excess) {
    const Collocation::Member& member = system_.members()[index];
    Patch patch = member.patch;
    const double tolerance = member.tolerance;
    const int degree =
        patch.degree + static_cast<int>(std::ceil(std::log(excess) / decay(member.coefficients)));
    system_.remove(index);
    if (degree <= highest_adaptive_degree) {
      patch.degree = std::max(degree, patch.degree + 2);
      add(patch, tolerance);
      return;
    }
    patch.degree = std::clamp(degree / 2, std::min(patch.degree, 14), 16);
    Patch second = patch;
    patch.end = second.begin = (patch.begin + patch.end) / 2;
    add(patch, tolerance);
    add(second, tolerance);
  }

  /// The rate per degree at which the logarithms of the higher coefficients fall.
  static double decay(const std::vector<Complex>& c) {
    const std::size_t last = c.size() - 1;
    const std::size_t middle = last / 3 + 1;
    const auto size = [&](std::size_t n) { return std::abs(c[n]) + std::abs(c[n - 1]) + 1e-300; };
    return std::max(0.4, std::log(size(middle) / size(last)) / static_cast<double>(last - middle));
  }

  /// Lit patches, then each family, all in the order of t.
  Expansion expansion() const {
    std::vector<const Collocation::Member*> order;
    for (const Collocation::Member& member : system_.members()) order.push_back(&member);
    std::sort(order.begin(), order.end(), [](const auto* a, const auto* b) {
      return a->patch.phase != b->patch.phase ? a->patch.phase < b->patch.phase
                                              : a->patch.begin < b->patch.begin;
    });
    Expansion current;
    int number = 0;
    for (const Collocation::Member* member : order) {
      Patch patch = member->patch;
      number = !current.space.empty() && current.space.back().phase == patch.phase ? number + 1 : 1;
      patch.name = patch.phase == Phase::incident  ? "lit "
                   : patch.phase == Phase::forward ? "forward "
                                                   : "backward ";
      patch.name += std::to_string(number);
      current.space.push_back(std::move(patch));
      current.coefficients.insert(current.coefficients.end(), member->coefficients.begin(),
                                  member->coefficients.end());
    }
    return current;
  }

  const Scene& scene_;
  double aim_;
  CreepingLayout layout_;
  Collocation system_;
  CreepingEstimate estimate_;
};

/// Empirical: what a circle or an ellipse needs to reach this many digits at the first attempt.
int first_degree(const GradedPatch& graded, double digits) {
  const double degree =
      graded.patch.phase == Phase::incident
          ? (graded.rank == 0 ? 1.45 * digits + 3.3 : 1.7 * digits + 2 - 1 * (graded.rank - 1))
      : graded.rank == 0 ? 1.45 * digits + 4
                         : 2 * (digits - 0.877 * graded.depth) + 5;
  return std::clamp(static_cast<int>(degree + 0.5), 4, highest_adaptive_degree);
}

Solution solve_to_tolerance(const Scene& scene, const Problem& problem, const Progress& progress,
                            int max_unknowns) {
  const double floor = 3 * rounding_errors(scene.k()).shadow;
  const double aim = std::clamp(problem.tolerance, floor, 1e-2);
  const double digits = -std::log10(aim);
  CreepingSystem system(scene, {2.5, 3.6, (digits + 1.2) / 0.877}, aim);
  for (const GradedPatch& graded : system.layout().patches()) {
    system.add(graded, first_degree(graded, digits));
  }

  Solution best = system.solve(problem, progress);
  for (int pass = 1, stalls = 0;
       pass < max_passes && stalls < max_stalls && best.error_estimate.worst() > aim; ++pass) {
    const std::size_t before = system.unknowns();
    system.refine();
    if (system.unknowns() == before || static_cast<int>(system.unknowns()) > max_unknowns) break;
    Solution next = system.solve(problem, progress);
    const double gain = best.error_estimate.worst() / next.error_estimate.worst();
    if (gain > 1) best = std::move(next);
    stalls = gain > 2 ? 0 : stalls + (best.error_estimate.worst() < 10 * floor ? max_stalls : 1);
  }

  const double reached = best.error_estimate.worst();
  best.converged = reached <= problem.tolerance;
  if (!best.converged) {
    best.warnings.push_back(
        "The tolerance " + to_text(problem.tolerance) + " was not met: the error is about " +
        to_text(reached, 2) +
        (reached < 10 * floor
             ? ", and rounding allows no less at this k. Ask for a larger tolerance."
             : ". The current seems to hold a wave that the creeping space lacks, as a hollow "
               "causes. Ask for a larger tolerance, or use \"nystrom\" if k is low enough."));
  }
  return best;
}

Solution solve_at_degrees(const Scene& scene, const Problem& problem, const Progress& progress) {
  const std::vector<int>& degrees = problem.degrees;
  const int highest = *std::max_element(degrees.begin(), degrees.end());
  const double aim = std::max(std::pow(10, -1 - 0.8 * highest), rounding_errors(scene.k()).shadow);
  CreepingSystem system(scene, {}, aim);
  const std::vector<GradedPatch>& patches = system.layout().patches();
  if (degrees.size() != 1 && degrees.size() != patches.size()) {
    throw Error(ErrorCode::invalid_input, "degree",
                "degree lists " + std::to_string(degrees.size()) +
                    " values, but this creeping space has " + std::to_string(patches.size()) +
                    " intervals; give one degree, or one for each interval.");
  }
  for (std::size_t j = 0; j < patches.size(); ++j)
    system.add(patches[j], degrees[j % degrees.size()]);
  return system.solve(problem, progress);
}

}  // namespace

Solution solve_creeping(const Scene& scene, const Problem& problem, const Progress& progress,
                        int max_unknowns) {
  return problem.degrees.empty() ? solve_to_tolerance(scene, problem, progress, max_unknowns)
                                 : solve_at_degrees(scene, problem, progress);
}

}  // namespace penumbra
