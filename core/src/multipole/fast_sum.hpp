#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "penumbra/math/numbers.hpp"
#include "penumbra/progress.hpp"

/// Sums of point sources: with Φ = (i/4)H₀(k|x − y|), Re k ≥ 0 and Im k ≥ 0,
///   u(x) = Σ charge_j Φ(x, y_j) + dipole_j ∂Φ(x, y_j)/∂n_j(y).
/// `precision` is held between 1e-3 and 1e-13. It bounds the error of each term over the size that
/// the term would have without loss, down to the rounding of its phase. Empty strengths count as 0.
namespace penumbra {

/// Points, each with a unit direction for its dipole or its derivative. `directions` is empty if
/// none is wanted, which makes the sum cheaper.
struct PointSet {
  std::span<const Vec2> positions;
  std::span<const Vec2> directions;
};

/// A plan for the far part of the sum. Pairs in neighbouring leaves are left to the caller, who
/// stores them with its own corrections.
class FastSum {
 public:
  /// Copies what it needs. A set that is cheaper dense gets one leaf, so that every pair is direct.
  /// No leaf is cut below 1e-7 in size, or 3e-4 at the finest precision: tighter clusters are
  /// direct. With fewer `products` to come, fewer pairs are worth storing.
  FastSum(Complex k, PointSet sources, PointSet targets, double precision,
          const Progress& progress = {}, int products = usual_products);
  static constexpr int usual_products = 35;
  FastSum(FastSum&&) noexcept;
  FastSum& operator=(FastSum&&) noexcept;
  ~FastSum();

  /// Either input may be empty, and either output if it is not wanted. Outputs are overwritten.
  void apply(std::span<const Complex> charges, std::span<const Complex> dipoles,
             std::span<Complex> values, std::span<Complex> derivatives,
             const Progress& progress = {});

  /// Sources and targets number their leaves separately, both below `leaves()`.
  std::uint32_t source_leaf(std::size_t source) const { return source_leaves_[source]; }
  std::uint32_t target_leaf(std::size_t target) const { return target_leaves_[target]; }
  /// The source leaves, ascending, that `apply` leaves out for the targets of this leaf.
  std::span<const std::uint32_t> direct_leaves(std::uint32_t target_leaf) const {
    return direct_leaves_[target_leaf];
  }
  std::size_t leaves() const { return direct_leaves_.size(); }

 private:
  struct FarPart;

  std::unique_ptr<FarPart> far_;
  std::vector<std::uint32_t> source_leaves_;
  std::vector<std::uint32_t> target_leaves_;
  std::vector<std::vector<std::uint32_t>> direct_leaves_;
};

/// The whole sum once, near pairs too, at targets that may be dense or sparse, near or far. Pairs
/// within `least_distance` (at most 1e-8) count as 0.
std::vector<Complex> sum_field(Complex k, PointSet sources, std::span<const Complex> charges,
                               std::span<const Complex> dipoles, std::span<const Vec2> targets,
                               double precision, double least_distance,
                               const Progress& progress = {});

/// Σ (charge_j − ik x̂·n_j dipole_j) e^{−ik x̂·y_j} for each unit direction x̂.
std::vector<Complex> sum_far_pattern(double k, PointSet sources, std::span<const Complex> charges,
                                     std::span<const Complex> dipoles,
                                     std::span<const Vec2> directions, double precision,
                                     const Progress& progress = {});

}  // namespace penumbra
