#pragma once

#include <random>
#include <string>
#include <vector>

#include "penumbra/solvers/scene.hpp"

namespace penumbra::sweep {

/// A part of a problem, and the same as it stands in a problem file.
template <class Value>
struct Written {
  Value value;
  std::string json;
};

/// Each reads back as exactly that value.
std::string json(double value);
std::string json(Complex value);
std::string json(Vec2 point);
std::string json(const Material& material);
std::string json(const Source& source);

template <class Item>
std::string json(const std::vector<Item>& items) {
  std::string text;
  for (const Item& item : items) text += (text.empty() ? "" : ",") + json(item);
  return "[" + text + "]";
}

Written<Shape> written_ellipse(double a, double b);
Written<Shape> written_fourier(const Shape& shape);
Written<Shape> written_polygon(const std::vector<Vec2>& points, bool closed = true);
Written<Shape> written_path(const std::string& d);

/// Seeded random parts of scenes, the same with every compiler. Numbers have four digits, so that
/// problems are short to read. Shapes lie about the origin, within a radius of about 1.
class Draws {
 public:
  explicit Draws(unsigned seed) : generator_(seed) {}

  double uniform(double from, double to);
  double log_uniform(double from, double to);
  /// From 0 to count − 1.
  int choice(int count) { return static_cast<int>(generator_() % static_cast<unsigned>(count)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }

  Written<Shape> smooth_shape();
  Written<Shape> polygon_shape();
  Written<Shape> path_shape();
  Written<Shape> closed_shape();
  Written<Shape> screen();
  /// A spike or a notch of 2° to 30°.
  Written<Shape> wedge();
  /// Convex, with straight sides or with bulging ones.
  Written<Shape> convex_outline(bool bulging);
  Written<Shape> convex_smooth_shape();
  /// A rounded rectangle, which may be a stadium.
  Written<Shape> rounded_box();

  Material soft_or_hard() { return chance(0.5) ? Material{Soft{}} : Hard{}; }
  Material opaque();
  Material penetrable();
  Material any_material() { return chance(0.3) ? penetrable() : opaque(); }
  Material strong_contrast();
  Material surface_wave_wall();

 private:
  /// Anticlockwise, and each in sight of the origin.
  std::vector<Vec2> star_points(int count);

  std::mt19937 generator_;
};

}  // namespace penumbra::sweep
