#pragma once

#include "math/gmres.hpp"
#include "methods/panels/direct_solver.hpp"
#include "methods/panels/nodal_norm.hpp"
#include "methods/panels/panel_operator.hpp"

namespace penumbra {

/// The answer on one mesh.
struct MeshSolution {
  Expansion values;
  int unknowns = 0;
  SquaredNorms sizes;
  std::vector<NodalNorm::Tail> tails;
  /// From the guess to the answer.
  SquaredNorms change;
  /// What the iteration left, relative to the least size.
  double algebraic_error = 0;
  /// By how much the scene magnifies a fault in the equations, which is large at a resonance.
  double amplification = 1;
  double condition_number = 1;
  /// Whether the iteration ran out of steps.
  bool trapped = false;

  double tail_error() const;
};

/// What the iterations on all meshes of one scene share.
struct IterationState {
  /// Whether each solve keeps what it has searched for the next.
  bool reused;
  std::size_t max_steps;
  /// Built once, when an iteration has proved too slow and it fits.
  std::unique_ptr<DirectSolver> direct{};
  bool tried_direct = false;
  /// The most by which it has magnified what the near field alone made of a residual.
  double direct_gain = 1;
  /// The most by which that has fallen short, as at a resonance too sharp for its digits.
  double direct_shortfall = 1;
};

/// The equations on one mesh, ready for any sources.
class PanelSystem {
 public:
  /// The state must outlive this.
  PanelSystem(const Scene& scene, const Space& mesh, double tolerance, IterationState& state,
              const Progress& progress);
  PanelSystem(const PanelSystem&) = delete;
  PanelSystem& operator=(const PanelSystem&) = delete;

  Space mesh() const;

  /// To an algebraic error of `aim`, starting from an answer on another mesh if there is one.
  MeshSolution solve(const Scene& lit, const MeshSolution* guess, double aim,
                     const Progress& progress);

 private:
  /// A new iteration, with the direct solver if there is one.
  KrylovSolver iteration();
  void build_direct(const Progress& progress);
  /// Improves x, which may be empty, and fills in what the iteration knows of the answer.
  void iterate(const Scene& lit, const NodalNorm& norm, double aim, std::vector<Complex>& x,
               MeshSolution& answer, const Progress& progress);
  /// An approximate inverse of the equations, with a scaled result.
  std::vector<Complex> preconditioned(std::vector<Complex> y);
  std::vector<Complex> scaled(std::vector<Complex> x) const;
  std::vector<Complex> unscaled(std::span<const Complex> x) const;

  Discretisation space_;
  IterationState& state_;
  PanelOperator operator_;
  /// What `krylov_` was begun with, or null.
  const DirectSolver* direct_ = nullptr;
  /// They make the length of the iteration's vectors bound the error norm.
  std::vector<double> scales_;
  KrylovSolver krylov_;
};

}  // namespace penumbra
