#pragma once

#include "math/gmres.hpp"
#include "methods/panels/nodal_norm.hpp"
#include "methods/panels/panel_operator.hpp"

namespace penumbra {

/// The most steps of one iteration. A trapped wave may need more.
inline constexpr std::size_t max_panel_steps = 2000;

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

/// The equations on one mesh, ready for any sources.
class PanelSystem {
 public:
  /// With `reused`, each solve keeps what it has searched for the next.
  PanelSystem(const Scene& scene, const Space& mesh, double tolerance, bool reused,
              BounceSystem* bounces, const Progress& progress);
  PanelSystem(const PanelSystem&) = delete;
  PanelSystem& operator=(const PanelSystem&) = delete;

  /// To an algebraic error of `aim`, starting from an answer on another mesh if there is one.
  MeshSolution solve(const Scene& lit, const MeshSolution* guess, double aim,
                     const Progress& progress);

 private:
  std::vector<Complex> scaled(std::vector<Complex> x) const;
  std::vector<Complex> unscaled(std::span<const Complex> x) const;

  Discretisation space_;
  PanelOperator operator_;
  /// They make the length of the iteration's vectors bound the error norm.
  std::vector<double> scales_;
  KrylovSolver krylov_;
  bool reused_;
};

}  // namespace penumbra
