#include "analysis/tuning_search.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <string_view>
#include <utility>

#include "penumbra/error.hpp"

namespace penumbra {
namespace {

/// A longer search finds a little more, and each trial costs a best approximation.
constexpr struct {
  double first_step = 0.8;
  int max_rounds = 6;
  int max_moves = 6;
  /// A smaller gain in a squared local error is noise, and in a round's global error has settled.
  double least_gain = 0.01;
  /// At a large k the rule samples an oscillating error, and its norm is only this certain.
  double sampling_noise = 1.03;
  /// Below this an overlap is a sharp edge in all but name.
  double least_overlap = 0.05;
  /// Of the untuned space's tightest, so that unknowns do not crowd on a point.
  double least_spacing = 0.4;
} stepping;

/// Moves one parameter by a relative step of either sign.
using Knob = std::function<void(SpaceParameters&, double step)>;
using Pair = std::optional<Sides> SpaceParameters::*;
using List = std::vector<double> SpaceParameters::*;

Knob scale_side(Pair pair, std::size_t side) {
  return [=](SpaceParameters& p, double step) { (*(p.*pair))[side] *= std::exp(step); };
}

/// Moves the junction of two transitions that meet.
Knob shift_junction(Pair pair) {
  return [=](SpaceParameters& p, double step) {
    Sides& sides = *(p.*pair);
    const double sum = sides[0] + sides[1];
    sides[0] = sum / (1 + std::exp(-step) * sides[1] / sides[0]);
    sides[1] = sum - sides[0];
  };
}

Knob scale_entry(List list, std::size_t j, double most) {
  return [=](SpaceParameters& p, double step) {
    (p.*list)[j] = std::min(most, (p.*list)[j] * std::exp(step));
  };
}

void add_region_knobs(Pair inner, Pair outer, const SpaceDesign& design, bool parted,
                      std::vector<Knob>& knobs) {
  for (const std::size_t side : {0, 1}) knobs.push_back(scale_side(inner, side));
  if (!design.change_of_variables) return;
  if (!parted) return knobs.push_back(shift_junction(outer));
  for (const std::size_t side : {0, 1}) knobs.push_back(scale_side(outer, side));
}

std::vector<Knob> interval_knobs(const SpaceDesign& design, double k) {
  using P = SpaceParameters;
  std::vector<Knob> knobs;
  add_region_knobs(&P::xi, &P::xi_prime, design, design.has_illuminated(), knobs);
  add_region_knobs(&P::zeta, &P::zeta_prime, design, design.has_deep_shadow(), knobs);
  // The ε_j are to the 4m spaces what ξ′ and ζ′ are to the others: they place the outer junctions.
  for (std::size_t j = 0; j < design.parameters.epsilon.size(); ++j) {
    knobs.emplace_back([=](P& p, double step) { p.epsilon[j] += step / (2 * std::log(k)); });
  }
  return knobs;
}

std::vector<Knob> hat_knobs(const SpaceDesign& design) {
  std::vector<Knob> knobs;
  for (std::size_t j = 0; j < design.parameters.overlap.size(); ++j) {
    knobs.push_back(scale_entry(&SpaceParameters::overlap, j, 0.98));
    knobs.push_back(scale_entry(&SpaceParameters::hat_shape, j, max_hat_shape));
  }
  return knobs;
}

/// Gives each junction its own hat, and the overlap that it really gets, so that it shrinks with k.
void spell_out_hats(const Regions& regions, SpaceDesign& design) {
  SpaceParameters& p = design.parameters;
  if (p.overlap.empty()) return;
  p.overlap = fitting_overlaps(regions, design);
  p.hat_shape.resize(design.summands(), p.hat_shape.front());
}

/// The least ds/du of any patch. Where it is tiny, degrees of freedom crowd on a point.
double tightest_spacing(const SimpleScene& scene, const Space& space) {
  double least = std::numeric_limits<double>::infinity();
  for (const Patch& patch : space) {
    for (const double u : {-1, 1}) least = std::min(least, patch_point(scene, patch, u).ds_du());
  }
  return least;
}

class Search {
 public:
  Search(const TuningProbe& probe, std::span<const TuningProbe> watched, const Progress& progress)
      : probe_(probe), watched_(watched), progress_(progress), design_(probe.untuned()) {
    spell_out_hats(probe.regions(), design_);
    best_ = probe.approximate(design_);
    ceiling_ = best_.errors;
    least_spacing_ = stepping.least_spacing * tightest_spacing(probe.scene(), best_.space);
    for (const TuningProbe& other : watched) {
      const RelativeErrors errors = other.approximate(design_).errors;
      ceilings_.push_back(
          {stepping.sampling_noise * errors.global, stepping.sampling_noise * errors.shadow});
    }
  }

  TuningPath run() {
    const SpaceParameters start = design_.parameters;
    settle_all("tuning the intervals", "tuning the hats");
    if (carries_over(design_)) return std::move(path_);
    guarded_ = true;
    // Back to the last round that did carry over.
    while (!path_.rounds.empty() && !carries_over(design_)) {
      path_.rounds.pop_back();
      design_.parameters = path_.rounds.empty() ? start : path_.rounds.back();
    }
    best_ = probe_.approximate(design_);
    settle_all("tuning the intervals for larger k", "tuning the hats for larger k");
    return std::move(path_);
  }

 private:
  void settle_all(std::string_view intervals_stage, std::string_view hats_stage) {
    settle(intervals_stage, interval_knobs(design_, probe_.regions().k));
    settle(hats_stage, hat_knobs(design_));
  }

  bool carries_over(const SpaceDesign& design) const {
    for (std::size_t i = 0; i < watched_.size(); ++i) {
      if (!no_worse(watched_[i].approximate(design).errors, ceilings_[i])) return false;
    }
    return true;
  }

  void settle(std::string_view stage, const std::vector<Knob>& knobs) {
    if (knobs.empty()) return;
    double step = stepping.first_step;
    double done = 0;
    for (int round = 0; round < stepping.max_rounds; ++round, step /= 2) {
      const RelativeErrors before = best_.errors;
      bool moved = false;
      for (const Knob& knob : knobs) {
        report(progress_, stage, done++ / static_cast<double>(stepping.max_rounds * knobs.size()));
        if (descend(knob, step) || descend(knob, -step)) moved = true;
      }
      if (moved) path_.rounds.push_back(design_.parameters);
      // The first steps may all be too long to gain anything.
      const RelativeErrors after = best_.errors;
      const double gain = 1 - std::min(after.global / before.global, after.shadow / before.shadow);
      if (round >= 3 && gain < stepping.least_gain) break;
    }
    report(progress_, stage, 1);
  }

  bool descend(const Knob& knob, double step) {
    int moves = 0;
    while (moves < stepping.max_moves && try_step(knob, step)) ++moves;
    return moves > 0;
  }

  bool try_step(const Knob& knob, double step) {
    SpaceDesign design = design_;
    knob(design.parameters, step);
    if (design.parameters == design_.parameters || !make_valid(design)) return false;
    ++path_.trials;
    Approximation trial = probe_.approximate(design);
    const bool gains =
        trial.local_error(best_.space) < (1 - stepping.least_gain) * best_.local_error(trial.space);
    if (!gains || !no_worse(trial.errors, ceiling_)) return false;
    if (tightest_spacing(probe_.scene(), trial.space) < least_spacing_) return false;
    if (guarded_ && !carries_over(design)) return false;
    design_ = std::move(design);
    best_ = std::move(trial);
    return true;
  }

  bool make_valid(SpaceDesign& design) const {
    try {
      check_structure(design);
      check_parameters(probe_.regions(), design);
      spell_out_hats(probe_.regions(), design);
    } catch (const Error&) {
      return false;
    }
    for (std::size_t j = 0; j < design.parameters.overlap.size(); ++j) {
      const double least = std::min(stepping.least_overlap, design_.parameters.overlap[j]);
      if (design.parameters.overlap[j] < least) return false;
    }
    return true;
  }

  const TuningProbe& probe_;
  std::span<const TuningProbe> watched_;
  const Progress& progress_;
  SpaceDesign design_;
  Approximation best_;
  RelativeErrors ceiling_;
  std::vector<RelativeErrors> ceilings_;
  double least_spacing_ = 0;
  bool guarded_ = false;
  TuningPath path_;
};

}  // namespace

TuningPath search_parameters(const TuningProbe& probe, std::span<const TuningProbe> watched,
                             const Progress& progress) {
  return Search(probe, watched, progress).run();
}

}  // namespace penumbra
