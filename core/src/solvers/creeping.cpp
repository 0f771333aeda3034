#include "penumbra/solvers/creeping.hpp"

#include <algorithm>
#include <string>

#include "creeping_estimate.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include <cstdio>
#include <cstdlib>

namespace penumbra {
namespace {
double P(const char*n,double d){const char*e=getenv(n);return e?atof(e):d;}

constexpr int highest_adaptive_degree = 22;
constexpr int max_passes = 14;
constexpr int max_stalls = 3;
/// Within this factor of the rounding error, a stall is put down to rounding.
constexpr double near_rounding = 30;
/// A creeping wave's loss for each unit of τ: 2.02/ln 10.
constexpr double digits_per_depth = 0.877;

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
    add(patch, quadrature_error() / expected_size(graded));
  }

  Solution solve(const Problem& problem, const Progress& progress) {
    Solution solution;
    solution.problem = problem;
    solution.method = Method::creeping;
    solution.condition_number = system_.solve(progress);
    estimate_ = estimate_error(scene_, layout_, system_, quadrature_error());
    solution.error_estimate = estimate_.errors;
    solution.dofs = static_cast<int>(unknowns());
    solution.current = expansion();
    if (P("V",0)) { printf("pass n=%d est %.1e %.1e fronts %.1e %.1e\n",solution.dofs,estimate_.errors.global,estimate_.errors.shadow,estimate_.of_front[0],estimate_.of_front[1]);
     for(size_t j=0;j<system_.members().size();++j){auto&m=system_.members()[j];printf("  ph%d [%.3f %.3f] d=%d gain %.1f tol %.0e err %.1e c0 %.0e cd %.0e\n",(int)m.patch.phase,m.patch.begin,m.patch.end,m.patch.degree,m.gain,m.tolerance,estimate_.of_member[j],abs(m.coefficients[0]),abs(m.coefficients.back()));}}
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
  /// The shadow's current has a norm of about √k, and an error anywhere must be small beside it.
  double quadrature_error() const {
    return P("QT",0.02) * aim_ * std::sqrt(std::max(scene_.k(), 0.01));
  }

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
  const double degree = graded.patch.phase == Phase::incident
                            ? (graded.rank==0 ? P("A0",1.45) * digits + P("B0",3.3) : P("A1",1.7)*digits+P("B1",2)-P("C1",1)*(graded.rank-1))
                            : graded.rank==0 ? P("A2",1.45) * digits + P("B2",4) : P("A3",2)*(digits - digits_per_depth * graded.depth) + P("B3",5);
  return std::clamp(static_cast<int>(degree+0.5), 4, highest_adaptive_degree);
}

/// Overlapping patches that are short beside the wavelength span nearly the same functions. Their
/// sum can then hide an error between the rows, so the estimate no longer counts.
bool trustworthy(const Solution& solution, const Grading& grading) {
  return !grading.overlap || solution.condition_number < P("CN",1e3);
}

/// Refines from the first degrees on, keeping the best solution so far in `best`. Returns false if
/// the patches became nearly dependent.
bool adapt(const Scene& scene, const Problem& problem, const Grading& grading, double aim,
           int max_unknowns, const Progress& progress, std::optional<Solution>& best) {
  CreepingSystem system(scene, grading, aim);
  for (const GradedPatch& graded : system.layout().patches()) {
    system.add(graded, first_degree(graded, -std::log10(aim)));
  }
  double least = INFINITY;
  for (int pass = 0, stalls = 0; pass < max_passes && stalls < max_stalls; ++pass) {
    const std::size_t unknowns = system.unknowns();
    if (best && static_cast<int>(unknowns) > max_unknowns) break;
    Solution next = system.solve(problem, progress);
    if (!trustworthy(next, grading)) return false;

    const double error = next.error_estimate.worst();
    if (!best || error < best->error_estimate.worst()) best = std::move(next);
    stalls = error < least / 2 ? 0 : stalls + 1;
    least = std::min(least, error);
    if (least <= aim || (stalls > 0 && least < near_rounding * rounding_errors(scene).shadow)) break;
    system.refine();
    if (system.unknowns() == unknowns) break;
  }
  return true;
}

Solution solve_to_tolerance(const Scene& scene, const Problem& problem, const Progress& progress,
                            int max_unknowns) {
  const double rounding = rounding_errors(scene).shadow;
  const double aim = std::max(std::min(problem.tolerance, 1e-2), 3 * rounding);
  Grading grading{P("F",2.5), P("R",3.6), (P("DD",1.2) - std::log10(aim)) / digits_per_depth};
  std::optional<Solution> found;
  while (!adapt(scene, problem, grading, aim, max_unknowns, progress, found)) {
    grading.overlap = false;
  }
  Solution best = std::move(found).value();

  const double reached = best.error_estimate.worst();
  best.converged = reached <= problem.tolerance;
  if (!best.converged) {
    best.warnings.push_back(
        "The tolerance " + to_text(problem.tolerance) + " was not met: the error is about " +
        to_text(reached, 2) +
        (reached < near_rounding * rounding
             ? ", and rounding allows no less at this k. Ask for a larger tolerance."
             : ". The current seems to hold a wave that the creeping space lacks, as a hollow "
               "causes. Ask for a larger tolerance, or use \"nystrom\" if k is low enough."));
  }
  return best;
}

Solution solve_at_degrees(const Scene& scene, const Problem& problem, const Progress& progress, Grading grading) {
  const std::vector<int>& degrees = problem.degrees;
  const int highest = *std::max_element(degrees.begin(), degrees.end());
  const double aim = std::max(std::pow(10, -1 - 0.8 * highest), rounding_errors(scene).shadow);
  CreepingSystem system(scene, grading, aim);
  const std::vector<GradedPatch>& patches = system.layout().patches();
  if (degrees.size() != 1 && degrees.size() != patches.size()) {
    throw Error(ErrorCode::invalid_input, "degree",
                "degree lists " + std::to_string(degrees.size()) +
                    " values, but this creeping space has " + std::to_string(patches.size()) +
                    " intervals; give one degree, or one for each interval.");
  }
  for (std::size_t j = 0; j < patches.size(); ++j) system.add(patches[j], degrees[j % degrees.size()]);
  Solution solution = system.solve(problem, progress);
  if (trustworthy(solution, grading)) return solution;
  grading.overlap = false;
  return solve_at_degrees(scene, problem, progress, grading);
}

}  // namespace

Solution solve_creeping(const Scene& scene, const Problem& problem, const Progress& progress,
                        int max_unknowns) {
  return problem.degrees.empty() ? solve_to_tolerance(scene, problem, progress, max_unknowns)
                                 : solve_at_degrees(scene, problem, progress, {});
}

}  // namespace penumbra
