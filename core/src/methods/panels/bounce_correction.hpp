#pragma once

#include <memory>

#include "math/block_lu.hpp"
#include "methods/panels/discretisation.hpp"
#include "methods/panels/small_bodies.hpp"

namespace penumbra {

/// The multiple scattering of many small bodies, solved directly in their few cylindrical waves.
/// With G their translations and T their responses, it holds G and the factors of I − GT. It does
/// not depend on the mesh, so one serves a whole solve.
class BounceSystem {
 public:
  explicit BounceSystem(SmallBodies bodies) : bodies_(std::move(bodies)) {}

  const SmallBodies& bodies() const { return bodies_; }
  bool is_factored() const { return factors_.has_value(); }
  /// `responses` holds each body's T by rows.
  void factor(std::span<const Complex> responses, const Progress& progress);
  /// The waves that arrive at each body after any number of bounces, given those that first leave.
  std::vector<Complex> arriving(std::span<const Complex> leaving) const;

 private:
  SmallBodies bodies_;
  /// The waves are cut into tiles of whole bodies.
  std::vector<std::size_t> tile_sizes_;
  std::vector<SingleBlock> translations_;
  std::optional<BlockLu> factors_;
};

/// Turns the inverse of M, which holds each small body alone, into that of M less their coupling,
/// by Woodbury's formula.
class BounceCorrection {
 public:
  BounceCorrection(const Discretisation& space, const BlockLu& alone, BounceSystem& system,
                   const Progress& progress);

  /// Takes M⁻¹y.
  void apply(std::span<Complex> x) const;

 private:
  std::vector<Complex> leaving(std::span<const Complex> x) const;

  const BounceSystem& system_;
  std::size_t waves_;
  /// For each unknown: its small body, or their count.
  std::vector<std::size_t> groups_;
  /// For each wave and unknown: what the unknown radiates, and its response to the wave.
  std::vector<std::vector<Complex>> radiated_, responses_;
};

}  // namespace penumbra
