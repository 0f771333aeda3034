#pragma once

#include <functional>

#include "math/krylov_space.hpp"
#include "penumbra/progress.hpp"

namespace penumbra {

using LinearMap = std::function<std::vector<Complex>(std::span<const Complex>)>;

/// GMRES for any number of right-hand sides with one operator. Each solve minimises its residual
/// over all that has been searched, as GCRO does, but with one vector for each step.
class KrylovSolver {
 public:
  /// At most `max_vectors` long vectors are held, or 8 if that is more. Past that it restarts from
  /// the directions that converge most slowly.
  KrylovSolver(LinearMap a, std::size_t max_vectors);

  struct Result {
    std::vector<Complex> x;
    /// |Ax − b|, by the recurrence, but never below what rounding allows.
    double residual = 0;
    std::size_t steps = 0;
    /// Of A on every space searched so far, so lower bounds; 1 and 0 before the first step.
    double condition_number = 1;
    double inverse_norm = 0;
    /// Whether the recurrence reached the residual asked for.
    bool converged = false;
    /// Whether it stopped because of `give_up_beyond`.
    bool gave_up = false;
  };

  /// Iterates until |Ax − b| ≤ residual, or for `max_steps`, or until rounding stops it; and
  /// returns the best x.
  Result solve(std::span<const Complex> b, double residual, std::size_t max_steps,
               const Progress& progress = {}, std::string_view stage = "solving");

  /// Makes a solve stop as soon as its pace forecasts more than this many further steps.
  void give_up_beyond(double steps) { patience_ = steps; }

  std::size_t vectors() const { return space_.vectors(); }

 private:
  void measure_norms();

  LinearMap a_;
  std::size_t max_vectors_;
  KrylovSpace space_;
  double patience_ = INFINITY;
  double norm_ = 0;
  double inverse_norm_ = 0;
};

}  // namespace penumbra
