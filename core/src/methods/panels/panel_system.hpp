#pragma once

#include "math/gmres.hpp"
#include "methods/panels/direct_solver.hpp"
#include "methods/panels/nodal_norm.hpp"
#include "methods/panels/panel_operator.hpp"
#include "methods/panels/wall_noise.hpp"

namespace penumbra {

/// The answer to `WallNoise` on one mesh.
struct NoiseResponse {
  Expansion values;
  /// Its norm, which is about the most by which any mode magnifies its data, or more.
  double size = 0;
  /// From the guess to this, over that size. Where a mode stands out, this is how far its pole has
  /// moved from one mesh to the other, over its distance from k.
  double detuning = 0;
  /// False if the iteration ran out of steps, so that a mode may still be hidden.
  bool finished = true;
};

/// The answer on one mesh.
struct MeshSolution {
  Space mesh;
  Expansion values;
  int unknowns = 0;
  /// Of the integrals and the fast sums.
  double precision = 0;
  SquaredNorms sizes;
  std::vector<NodalNorm::Tail> tails;
  /// From the guess to the answer.
  SquaredNorms change;
  /// What the iteration left, relative to the least size.
  double algebraic_error = 0;
  /// Whether the iteration ran out of steps.
  bool trapped = false;
  /// Where the mesh was probed.
  std::optional<NoiseResponse> noise;

  double tail_error() const;
  double detuning() const { return noise ? noise->detuning : 0; }
};

/// What the iterations on all meshes of one scene share.
struct IterationState {
  std::size_t max_steps;
  /// What drives every mode, unless the scene has none.
  std::optional<WallNoise> noise{};
  /// Built once, when an iteration has proved too slow and it fits.
  std::unique_ptr<DirectSolver> direct{};
  bool tried_direct = false;
  /// The most by which it has magnified what the near field alone made of a residual.
  double direct_gain = 1;
  /// The most by which that has fallen short, as at a resonance too sharp for its digits.
  double direct_shortfall = 1;
  /// The most by which the scene has magnified a fault in the equations.
  double amplification = 1;
  double condition_number = 1;
  /// The most by which a resonance may do so that one mesh's preconditioner held, and so hid.
  double held = 1;
  /// Of the largest answer to noise.
  double noise_size = 0;

  void forget_direct() {
    direct.reset();
    tried_direct = false;
    direct_gain = direct_shortfall = 1;
  }
};

/// The equations on one mesh, ready for any sources.
class PanelSystem {
 public:
  /// The state must outlive this.
  PanelSystem(const Scene& scene, const Space& mesh, double tolerance, IterationState& state,
              const Progress& progress);
  PanelSystem(const PanelSystem&) = delete;
  PanelSystem& operator=(const PanelSystem&) = delete;

  /// To an algebraic error of `aim`, starting from an answer on any mesh if there is one.
  MeshSolution solve(const Scene& lit, const MeshSolution* guess, double aim,
                     const Progress& progress);
  /// Makes the iteration meet every mode, and so raises the state's amplification to the truth.
  /// The state must have its noise.
  NoiseResponse probe(const NoiseResponse* guess, const Progress& progress);

 private:
  /// A new iteration, with the direct solver if there is one.
  KrylovSolver iteration();
  void build_direct(const Progress& progress);
  /// Of the preconditioned equations, as far as it is known.
  double inverse_norm() const;
  /// Improves x, which may be empty, until the preconditioned residual has fallen to what `goal`
  /// makes of its first value. It builds the direct solver rather than take `patience` times its
  /// cost.
  KrylovSolver::Result improve(std::span<const Complex> data, std::vector<Complex>& x,
                               const std::function<double(std::span<const Complex>)>& goal,
                               std::size_t max_steps, double patience, const Progress& progress);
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
