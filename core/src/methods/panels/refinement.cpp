#include "methods/panels/refinement.hpp"

#include <algorithm>

#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

/// Empirical rates at which the logarithms of a panel's coefficients fall with each degree. They
/// choose how it is refined, so a poor value costs passes or unknowns, and no accuracy.
constexpr struct {
  /// Slower than these, a panel is graded toward the corners at both ends, or the corner at one.
  int of_corners = 1;
  double of_corner = 0.6;
  /// Slower than this, the panel is halved twice.
  double of_quartering = 0.15;
  double least = 0.05;
  /// A graded panel's terms fall ever more slowly, so it is credited with this share of its rate.
  double graded_share = 0.7;
} tail_decay;

/// The level to which the larger tails must be cut down for all to add up to `aim`.
double tail_level(std::span<const NodalNorm::Tail> tails, double aim) {
  std::vector<double> errors;
  for (const NodalNorm::Tail& tail : tails) errors.push_back(tail.error);
  std::sort(errors.begin(), errors.end());
  double room = square(aim);
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const double level = std::sqrt(room / static_cast<double>(errors.size() - i));
    if (errors[i] > level) return level;
    room -= square(errors[i]);
  }
  return INFINITY;
}

class Refiner {
 public:
  Refiner(const Scene& scene, const Resolution& resolution, Space& mesh)
      : scene_(scene), resolution_(resolution), mesh_(mesh) {}

  /// So that the patch's error falls by the factor `excess`.
  void refine(Patch patch, double excess, double decay) {
    const bool graded = patch.power > 1;
    const int highest = resolution_.nodes + (graded ? -3 : 2);
    const bool between_corners =
        touches(patch, false) && touches(patch, true) && decay < tail_decay.of_corners;
    const double needed =
        std::log(excess) /
        std::max(graded ? tail_decay.graded_share * decay : decay, tail_decay.least);
    const int degree = patch.degree + std::max(1, static_cast<int>(std::ceil(needed)));
    if (between_corners && degree > patch.degree + 3) return grade_both_ends(patch);
    if (degree <= highest || patch.end - patch.begin < narrowest_panel) {
      patch.degree = std::min(degree, highest);
      mesh_.push_back(patch);
      return;
    }

    const bool at_end = touches(patch, true);
    std::optional<CornerGrading> corner;
    if (at_end != touches(patch, false)) {
      corner = corner_grading(scene_, scene_.bodies()[patch.obstacle], patch.edge, at_end);
    }
    if (corner && (graded || decay < tail_decay.of_corner) && counts_back(patch) == at_end) {
      grade(patch, *corner, excess, degree);
    } else {
      halve(patch, degree, decay < tail_decay.of_quartering ? 2 : 1);
    }
  }

 private:
  /// Halving makes the coefficients fall at least 1.4 times as fast.
  int part_degree(const Patch& patch, int wanted) const {
    return std::min(resolution_.nodes - 1, std::max(patch.degree * 3 / 4, wanted * 2 / 3));
  }

  void halve(const Patch& patch, int wanted, int times) {
    for (Patch half : cut_patch(patch, 0.5)) {
      half.degree = part_degree(patch, wanted);
      times > 1 ? halve(half, wanted, times - 1) : append_regular(scene_, half, mesh_);
    }
  }

  void grade_both_ends(const Patch& patch) {
    for (Patch half : cut_patch(patch, 0.5)) {
      const std::optional<CornerGrading> corner =
          corner_grading(scene_, scene_.bodies()[patch.obstacle], patch.edge, counts_back(half));
      if (corner && corner->strength > 0) {
        half.power = corner->power;
        half.lead = corner->lead;
        half.degree = std::max(half.degree, half.power + 3);
      }
      append_regular(scene_, half, mesh_);
    }
  }

  /// Cuts off quarters toward the corner, each of which gains at least 4^exponent.
  void grade(Patch patch, const CornerGrading& corner, double excess, int wanted) {
    const bool at_end = counts_back(patch);
    const double gain = std::log(4) * std::max(corner.exponent, 0.7);
    const int levels =
        patch.power == 1 ? 1 : std::clamp(static_cast<int>(std::log(excess) / gain), 1, 4);
    Space parts;
    for (int level = 0; level < levels; ++level) {
      const std::array<Patch, 2> cut = cut_patch(patch, at_end ? 0.75 : 0.25);
      parts.push_back(cut[at_end ? 0 : 1]);
      parts.back().degree = std::min(part_degree(patch, wanted), resolution_.nodes - 4 - level);
      patch = cut[at_end ? 1 : 0];
    }
    patch.power = corner.power;
    patch.lead = corner.lead;
    patch.degree =
        std::min(std::max(patch.degree, part_degree(patch, wanted)), resolution_.nodes - 4);
    parts.push_back(patch);
    if (!at_end) std::reverse(parts.begin(), parts.end());
    for (const Patch& part : parts) append_regular(scene_, part, mesh_);
  }

  const Scene& scene_;
  const Resolution& resolution_;
  Space& mesh_;
};

}  // namespace

Space refined_mesh(const Scene& scene, const Space& mesh, std::span<const NodalNorm::Tail> tails,
                   const Resolution& resolution, double aim) {
  double worst = 0;
  for (const NodalNorm::Tail& tail : tails) worst = std::max(worst, tail.error);
  const double level = tail_level(tails, aim);
  // A panel's error leaks into its neighbours' tails, so the small ones may not be their own.
  const double threshold = std::max(level, 1e-4 * worst);
  Space refined;
  Refiner refiner(scene, resolution, refined);
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    if (tails[i].error > threshold) {
      refiner.refine(mesh[i], 2 * tails[i].error / level, tails[i].decay);
    } else {
      refined.push_back(mesh[i]);
    }
  }
  return refined;
}

// The degrees are empirical. More cost unknowns, and fewer make the distance between the two
// answers understate the error.
Space enriched_mesh(Space mesh, std::span<const NodalNorm::Tail> tails) {
  double worst = 0;
  for (const NodalNorm::Tail& tail : tails) worst = std::max(worst, tail.error);
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    Patch& patch = mesh[i];
    int more = patch.power > 1 ? std::max(2, (patch.degree + 2) / 3) : 2;
    if (!tails.empty() && tails[i].error > 0.01 * worst) {
      more = std::max(more, static_cast<int>(1 + 1.7 / std::max(tails[i].decay, 0.25)));
    }
    patch.degree = std::min(patch.degree + more, limits::max_degree);
  }
  return mesh;
}

}  // namespace penumbra
