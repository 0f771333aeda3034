#pragma once

#include <memory>

#include "methods/options.hpp"
#include "methods/panels/shortfall.hpp"
#include "spaces/panel_layout.hpp"

namespace penumbra {

/// The most steps of one iteration. A trapped wave that is too large for the direct solver may need
/// more.
inline constexpr std::size_t max_panel_steps = 2000;

/// The general solver: polynomials on panels without a phase, for any scene.
///
/// It refines where the Legendre coefficients fall too slowly, and then solves once more at higher
/// degrees. That answer is returned, and its distance from the one before is the estimate. Near a
/// resonance, the two must also agree in their answers to noise.
class PanelSolver {
 public:
  /// Throws `too_large` at once if the scene needs too many unknowns. With `repeated`, the mesh,
  /// the operators and the iteration's work carry over from one solve to the next.
  PanelSolver(const Scene& scene, const SolverOptions& options,
              std::size_t max_steps = max_panel_steps);

  /// `lit` is the constructor's scene, perhaps under other plane waves.
  Solution solve(const Scene& lit, const Progress& progress = {});

 private:
  /// Takes the mesh that this resolution lays out, and forgets what was built on any other.
  void lay_out(const Resolution& resolution, Space mesh);
  MeshSolution solve_on(bool enriched, const Scene& lit, const MeshSolution* guess,
                        const Progress& progress);
  /// False if that would change nothing, or pass the limit on unknowns.
  bool refine(const MeshSolution& answer, double aim);
  /// Makes the finer mesh the coarser one, which saves a solve. False if its degrees cannot rise.
  bool promote(const MeshSolution& fine);
  /// Lays out a mesh for an aim that is lower by this factor, which resolves the modes that the
  /// sources leave out too. False if there is none.
  bool resolve_modes(double factor);
  /// Refines and solves again until the tails reach `aim`. False if they stop falling before.
  bool lower_tails(const Scene& lit, MeshSolution& answer, double aim, const Progress& progress);
  /// Solves on the enrichment of the mesh in hand, and keeps that answer if it is the best so far.
  MeshSolution put_to_test(const Scene& lit, const MeshSolution& coarse, RelativeErrors& errors,
                           const Progress& progress);
  /// Refines until the tolerance is met, or nothing more helps.
  void adapt(const Scene& lit, const Progress& progress);

  Scene scene_;
  SolverOptions options_;
  IterationState iteration_;
  /// What the tolerance asks of the answer. The resolution's aim may fall below it.
  double aim_;
  Resolution resolution_;
  /// Of the integrals and the fast sums.
  double precision_ = 1;
  Space mesh_;
  std::size_t most_unknowns_ = 0;
  /// Degrees alone are raised only once.
  bool promoted_ = false;
  /// On the mesh and on its enrichment, where they have been built.
  std::array<std::unique_ptr<PanelSystem>, 2> systems_;
  /// Whether each mesh is probed, as it is until the first has shown that no resonance is near.
  bool watching_ = false;
  bool probed_ = false;

  /// Of the solve in hand.
  struct Record {
    Solution best;
    Shortfall shortfall;
    MeshSolution best_answer;
    /// The answer that its refinement changed least, and by how much.
    MeshSolution steadiest;
    double steadiness = INFINITY;
  };
  Record record_;
};

inline Solution solve_panels(const Scene& scene, const SolverOptions& options,
                             const Progress& progress = {}) {
  return PanelSolver(scene, options).solve(scene, progress);
}

}  // namespace penumbra
