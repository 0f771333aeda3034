#pragma once

#include <optional>
#include <vector>

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"
#include "spaces/paper_space.hpp"

namespace penumbra {

inline bool no_worse(const RelativeErrors& errors, const RelativeErrors& before) {
  return errors.global <= before.global && errors.shadow <= before.shadow;
}

/// How well a space can approximate the current, and where it falls short.
struct Approximation {
  Space space;
  RelativeErrors errors;
  /// The squared error at each point of a rule, times its weight.
  std::vector<double> terms;
  /// For each patch, the points that it covers.
  std::vector<std::vector<std::size_t>> supports;

  /// The squared error on the patches in which this space differs from `other`.
  double local_error(const Space& other) const;
};

/// Judges parameters at one wavenumber, against an accurate current there.
class TuningProbe {
 public:
  /// Solves `problem`, whose method is one of the paper's, and a reference by `reference_method`.
  /// Empty when no reference is clearly more accurate than that solution.
  static std::optional<TuningProbe> make(const Problem& problem, Method reference_method,
                                         const Progress& progress);

  const SimpleScene& scene() const { return scene_; }
  const Regions& regions() const { return regions_; }
  /// The problem's own design with its defaults, and its Galerkin solution's errors.
  const SpaceDesign& untuned() const { return untuned_; }
  const RelativeErrors& untuned_errors() const { return untuned_errors_; }

  /// The best approximation, which takes no assembly and so about a millisecond.
  Approximation approximate(const SpaceDesign& design) const;
  RelativeErrors galerkin_errors(const SpaceParameters& parameters) const;

 private:
  TuningProbe(const SimpleScene& scene, const Solution& untuned, Current reference);
  RelativeErrors errors_of(const Solution& solution) const;

  Problem problem_;
  SimpleScene scene_;
  Regions regions_;
  Current reference_;
  SpaceDesign untuned_;
  RelativeErrors untuned_errors_;
  double squared_norm_ = 0;
  double squared_shadow_norm_ = 0;
};

}  // namespace penumbra
