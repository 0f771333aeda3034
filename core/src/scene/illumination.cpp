#include "scene/illumination.hpp"

#include <algorithm>

#include "math/hankel.hpp"

namespace penumbra {
namespace {

Emitter image_of(Emitter source, const Image& image) {
  if (!image.mirror) return source;
  source.amplitude *= image.sign();
  if (source.at) {
    source.at = image.of_point(*source.at);
  } else {
    source.amplitude *= cis(2 * source.k * source.direction.y * image.mirror->y);
  }
  source.direction = image.of_direction(source.direction);
  return source;
}

}  // namespace

Illumination::Illumination(const std::vector<Emitter>& sources, const std::vector<Image>& images) {
  for (const bool has_place : {false, true}) {
    for (const Image& image : images) {
      for (const Emitter& source : sources) {
        if (source.at.has_value() == has_place) add(image_of(source, image));
      }
    }
  }
}

void Illumination::add(const Emitter& source) {
  for (auto other = sources_.begin(); other != sources_.end(); ++other) {
    const bool is_reversed =
        source.dipole != 0 && length(other->direction + source.direction) < 1e-15;
    if (other->wave != source.wave || other->at != source.at ||
        (other->direction != source.direction && !is_reversed))
      continue;
    other->amplitude += is_reversed ? -source.amplitude : source.amplitude;
    if (std::abs(other->amplitude) <= 1e-15 * std::abs(source.amplitude)) sources_.erase(other);
    return;
  }
  if (source.amplitude != 0.0) sources_.push_back(source);
}

std::vector<Vec2> Illumination::places() const {
  std::vector<Vec2> places;
  for (const Emitter& source : sources_) {
    if (source.at) places.push_back(*source.at);
  }
  return places;
}

FieldJet Illumination::at(Vec2 x) const {
  FieldJet sum;
  for (const Emitter& source : sources_) {
    const FieldJet term = source.field(x);
    sum = {sum.value + term.value, sum.dx + term.dx, sum.dy + term.dy};
  }
  return sum;
}

bool Illumination::faces_away(Vec2 x, Vec2 normal) const {
  return std::all_of(sources_.begin(), sources_.end(), [&](const Emitter& source) {
    return dot(source.ray(x).direction, normal) > 1e-12;
  });
}

}  // namespace penumbra
