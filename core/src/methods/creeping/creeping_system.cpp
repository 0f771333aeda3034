#include "methods/creeping/creeping_system.hpp"

#include <algorithm>
#include <string>

namespace penumbra {
namespace {

/// Empirical. Refining too much costs unknowns, and too little another pass.
constexpr struct {
  /// The parts of the aim that are left to the quadrature and to the patches.
  double quadrature_share = 0.02;
  double patch_share = 0.8;
  double loosest_quadrature = 1e-4;
  /// Of the worst error. A patch's error leaks into the residual everywhere, so smaller ones may
  /// not be their own.
  double least_of_patch = 0.01;
  double least_of_front = 0.3;
  /// A creeping wave is taken to fall like e^{−decay·τ}, which is slower than it does.
  double decay = 1.5;
} smooth_refinement;

/// Physical optics, plus the current of a shadow boundary's layer decayed to the patch's depth.
double expected_current(const SimpleScene& scene, const GradedPatch& graded) {
  const Patch& patch = graded.patch;
  const double k = std::max(scene.k(), 1.0);
  double size = 2 * std::cbrt(k * k) * std::exp(-smooth_refinement.decay * graded.depth);
  if (patch.phase != Phase::incident) return size;
  for (const double t : {patch.begin, patch.end}) {
    size += k * std::abs(dot(scene.direction(), scene.curve().at(t).normal()));
  }
  return size;
}

std::string family_name(Phase phase) {
  if (phase == Phase::incident) return "lit ";
  return phase == Phase::forward ? "forward " : "backward ";
}

Expansion expansion_of(const Collocation& system) {
  std::vector<const Collocation::Member*> order;
  for (const Collocation::Member& member : system.members()) order.push_back(&member);
  std::sort(order.begin(), order.end(),
            [](const auto* a, const auto* b) { return precedes(a->patch, b->patch); });
  Expansion current;
  int number = 0;
  for (const Collocation::Member* member : order) {
    Patch patch = member->patch;
    number = !current.space.empty() && current.space.back().phase == patch.phase ? number + 1 : 1;
    patch.name = family_name(patch.phase) + std::to_string(number);
    current.space.push_back(std::move(patch));
    current.coefficients.insert(current.coefficients.end(), member->coefficients.begin(),
                                member->coefficients.end());
  }
  return current;
}

}  // namespace

// The shadow's current has a norm of about √k, and an error anywhere must be small beside it.
double CreepingSystem::quadrature_error() const {
  return smooth_refinement.quadrature_share * aim_ * std::sqrt(std::max(scene_.k(), 0.01));
}

void CreepingSystem::add(const GradedPatch& graded, int degree) {
  Patch patch = graded.patch;
  patch.degree = degree;
  add(patch, std::min(smooth_refinement.loosest_quadrature,
                      quadrature_error() / expected_current(scene_, graded)));
}

void CreepingSystem::add(const Patch& patch, double tolerance) {
  const double gain = operator_gain(scene_, patch);
  // A second wave, whose direction is unknown, may meet no gain at all.
  system_.add(patch, tolerance, layout_.crosses_hollow() ? std::min(gain, 1.0) : gain);
}

Solution CreepingSystem::solve(const Progress& progress) {
  Solution solution;
  solution.method = Method::creeping;
  solution.condition_number = system_.solve(progress);
  estimate_ = estimate_error(scene_, layout_, system_, quadrature_error());
  solution.error_estimate = estimate_.errors;
  solution.dofs = unknowns();
  solution.current = expansion_of(system_);
  return solution;
}

bool CreepingSystem::refine() {
  const int before = unknowns();
  const std::size_t count = system_.members().size();
  const double worst = estimate_.errors.worst();
  const double share = smooth_refinement.patch_share * aim_ / std::sqrt(static_cast<double>(count));
  const double threshold = std::max(share, smooth_refinement.least_of_patch * worst);
  for (std::size_t j = count; j-- > 0;) {
    if (estimate_.of_member[j] > threshold) enrich(j, 2 * estimate_.of_member[j] / share);
  }
  for (std::size_t side = 0; side < 2; ++side) {
    if (estimate_.of_front[side] <= std::max(share, smooth_refinement.least_of_front * worst))
      continue;
    const double excess = estimate_.of_front[side] / share;
    const double depth = 1 + std::log(excess) / smooth_refinement.decay;
    const int degree = 5 + static_cast<int>(1.5 * std::log10(excess));
    for (const GradedPatch& graded : layout_.extend(creeping_phases[side], depth)) {
      add(graded, std::min(degree, highest_adaptive_degree));
    }
  }
  return unknowns() != before;
}

// Raises a patch's degree, or halves the patch, so that its error falls by the factor `excess`.
void CreepingSystem::enrich(std::size_t index, double excess) {
  const Collocation::Member& member = system_.members()[index];
  Patch patch = member.patch;
  const double tolerance = member.tolerance;
  const double needed = std::ceil(std::log(excess) / decay_rate(member.coefficients));
  const int degree = patch.degree + std::max(2, static_cast<int>(needed));
  system_.remove(index);
  if (degree <= highest_adaptive_degree) {
    patch.degree = degree;
    add(patch, tolerance);
    return;
  }
  patch.degree = std::clamp(degree / 2, std::min(patch.degree, 14), 16);
  Patch second = patch;
  patch.end = second.begin = (patch.begin + patch.end) / 2;
  add(patch, tolerance);
  add(second, tolerance);
}

}  // namespace penumbra
