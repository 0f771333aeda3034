#pragma once

#include <optional>
#include <vector>

#include "scene/scene.hpp"

namespace penumbra {

/// The many bodies of a scene that are each smaller than a wavelength, as in a crystal or a shoal.
/// From outside, each is a few cylindrical waves ψ_n = J_n(kρ)e^{inθ} coming in and H_n going out.
class SmallBodies {
 public:
  /// Empty unless there are so many that their bounces would slow the iteration, and so few that a
  /// dense system over their waves is affordable.
  static std::optional<SmallBodies> of(const Scene& scene);

  std::size_t count() const { return discs_.size(); }
  /// For each body: the orders from −L to L.
  std::size_t waves() const { return 2 * order_ + 1; }
  /// The small body that is or holds an obstacle, or else `count()`.
  std::size_t group(std::size_t obstacle) const { return groups_[obstacle]; }

  /// ψ_n about a body's centre, scaled to about 1 at its rim.
  std::vector<FieldJet> regular_waves(std::size_t body, Vec2 x) const;

  /// By rows: the regular waves at `target` for each unit of ∫ conj(ψ_n) × source strength on
  /// `source`, and on its image. It is 0 for a body itself and for one too close for the series.
  std::vector<Complex> translation(std::size_t target, std::size_t source) const;

 private:
  struct Disc {
    Vec2 centre;
    double radius = 0;
  };

  /// The size of J_n at the rim.
  double rim_size(std::size_t body, int n) const;
  void add_translation(std::size_t target, std::size_t source, bool image,
                       std::vector<Complex>& entries) const;

  double k_ = 0;
  std::optional<Mirror> ground_;
  int order_ = 1;
  std::vector<Disc> discs_;
  std::vector<std::size_t> groups_;
};

}  // namespace penumbra
