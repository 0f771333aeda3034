#pragma once

#include <string>
#include <vector>

#include "methods/options.hpp"

/// What `creeping` does alike on both kinds of patch.
namespace penumbra {

/// An equation on a space that can grow.
class AdaptiveSystem {
 public:
  virtual ~AdaptiveSystem() = default;

  virtual int unknowns() const = 0;
  /// The part of the last solve's error that no space avoids.
  virtual double rounding() const = 0;
  virtual Solution solve(const Progress& progress) = 0;
  /// Enlarges the space wherever the last solve's error exceeded its share of the aim. False if it
  /// finds nothing to change.
  virtual bool refine() = 0;
};

/// The best solution on the way to `aim`. It stops early if refinement stalls or would pass
/// `max_unknowns`, and warns unless the tolerance holds.
Solution solve_adaptively(AdaptiveSystem& system, double tolerance, double aim, int max_unknowns,
                          const Progress& progress);

/// The rate per degree at which the logarithms of the higher coefficients fall. It needs three.
double decay_rate(const std::vector<Complex>& c);

/// Throws unless there is one valid degree, or one for each interval.
void check_degrees(const std::vector<int>& degrees, std::size_t intervals);
void check_unknowns(int unknowns, int limit, const std::string& field, const std::string& remedy);
/// An error well below what a space of these degrees reaches.
double aim_of_degrees(const std::vector<int>& degrees);
/// Adds a warning if the given degrees resolve little.
Solution at_degrees(Solution solution);

}  // namespace penumbra
