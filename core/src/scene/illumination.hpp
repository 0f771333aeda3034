#pragma once

#include <vector>

#include "scene/emitter.hpp"

namespace penumbra {

/// The ground. y is normalised, and vertices that stand on the ground have exactly this y.
struct Mirror {
  double y = 0;
  /// −1 if soft, +1 if hard.
  double sign = 1;

  Vec2 image(Vec2 x) const { return {x.x, y - (x.y - y)}; }
};

/// One of the places from which a medium hears each wall and source: its own, or its reflection.
struct Image {
  std::optional<Mirror> mirror{};

  double sign() const { return mirror ? mirror->sign : 1; }
  Vec2 of_point(Vec2 x) const { return mirror ? mirror->image(x) : x; }
  Vec2 of_direction(Vec2 d) const { return mirror ? Vec2{d.x, -d.y} : d; }
};

/// The sources and their images, normalised.
class Illumination {
 public:
  Illumination() = default;
  /// Sources that coincide become one, and those of no amplitude are dropped.
  Illumination(const std::vector<Emitter>& sources, const std::vector<Image>& images);

  /// Numbered as `Patch::source` says: plane waves first, and within each kind the user's order
  /// before the images.
  const std::vector<Emitter>& sources() const { return sources_; }
  /// Of those that have one.
  std::vector<Vec2> places() const;

  /// The field that there would be without obstacles.
  FieldJet at(Vec2 x) const;

  /// Whether a wall with this outward normal faces away from every source and image. Grazing, to
  /// rounding, is not shadow.
  bool faces_away(Vec2 x, Vec2 normal) const;

 private:
  void add(const Emitter& source);

  std::vector<Emitter> sources_;
};

}  // namespace penumbra
