#include "draws.hpp"

#include <algorithm>
#include <array>

#include "penumbra/error.hpp"

namespace penumbra::sweep {
namespace {

double short_form(double value) { return std::stod(to_text(value, 4)); }
Vec2 short_form(Vec2 x) { return {short_form(x.x), short_form(x.y)}; }
std::string in_path(Vec2 x) { return " " + to_text(x.x, 4) + " " + to_text(x.y, 4); }

std::string series_json(const FourierSeries& series) {
  return R"({"cos":)" + json(series.cos) + R"(,"sin":)" + json(series.sin) + "}";
}

}  // namespace

std::string json(double value) {
  const std::string text = to_text(value, 15);
  return std::stod(text) == value ? text : to_text(value, 17);
}

std::string json(Complex value) {
  if (value.imag() == 0) return json(value.real());
  return R"({"re":)" + json(value.real()) + R"(,"im":)" + json(value.imag()) + "}";
}

std::string json(Vec2 point) { return json(std::vector{point.x, point.y}); }

std::string json(const Material& material) {
  if (const auto* wall = std::get_if<Impedance>(&material)) {
    return R"({"impedance":)" + json(wall->z) + "}";
  }
  if (const auto* medium = std::get_if<Penetrable>(&material)) {
    return R"({"index":)" + json(medium->index) + R"(,"density":)" + json(medium->density) + "}";
  }
  return std::holds_alternative<Soft>(material) ? R"("soft")" : R"("hard")";
}

std::string json(const Source& source) {
  if (const auto* plane = std::get_if<PlaneSource>(&source)) {
    return R"({"type":"plane","incidenceDeg":)" + json(plane->incidence_deg) + R"(,"amplitude":)" +
           json(plane->amplitude) + "}";
  }
  const auto& point = std::get<PointSource>(source);
  return R"({"type":"point","at":)" + json(point.at) + R"(,"amplitude":)" + json(point.amplitude) +
         "}";
}

Written<Shape> written_ellipse(double a, double b) {
  return {ellipse(a, b), R"({"type":"ellipse","a":)" + json(a) + R"(,"b":)" + json(b) + "}"};
}

Written<Shape> written_fourier(const Shape& shape) {
  return {shape, R"({"type":"fourier","x":)" + series_json(shape.x) + R"(,"y":)" +
                     series_json(shape.y) + "}"};
}

Written<Shape> written_polygon(const std::vector<Vec2>& points, bool closed) {
  const std::string type = closed ? "polygon" : "polyline";
  return {closed ? polygon(points) : polyline(points),
          R"({"type":")" + type + R"(","points":)" + json(points) + "}"};
}

Written<Shape> written_path(const std::string& d) {
  return {path(d), R"({"type":"path","d":")" + d + R"("})"};
}

double Draws::uniform(double from, double to) {
  return short_form(from + (to - from) * std::ldexp(static_cast<double>(generator_()), -32));
}

double Draws::log_uniform(double from, double to) {
  return short_form(from * std::pow(to / from, uniform(0, 1)));
}

std::vector<Vec2> Draws::star_points(int count) {
  std::vector<Vec2> points;
  for (int j = 0; j < count; ++j) {
    const Vec2 direction = unit_vector_deg(360 * (j + uniform(-0.24, 0.24)) / count);
    points.push_back(short_form(uniform(0.4, 1) * direction));
  }
  return points;
}

Written<Shape> Draws::smooth_shape() {
  const double thickness = log_uniform(0.05, 1);
  if (chance(0.3)) return written_ellipse(1, thickness);
  Shape shape{{{0, 1}, {0, 0}}, {{0, 0}, {0, chance(0.5) ? thickness : -thickness}}};
  const double roughness = thickness * uniform(0.2, 1);
  for (int n = 2, top = 2 + choice(8); n <= top; ++n) {
    for (auto* list : {&shape.x.cos, &shape.x.sin, &shape.y.cos, &shape.y.sin}) {
      list->push_back(short_form(roughness * uniform(-1, 1) / (n * n)));
    }
  }
  return written_fourier(shape);
}

Written<Shape> Draws::polygon_shape() {
  std::vector<Vec2> points = star_points(3 + choice(6));
  if (chance(0.1)) {
    // Many slight corners, as from a file.
    points.resize(20 + choice(40));
    for (std::size_t j = 0; j < points.size(); ++j) {
      const Vec2 x =
          unit_vector_deg(360 * static_cast<double>(j) / static_cast<double>(points.size()));
      points[j] = short_form({x.x, 0.6 * x.y});
    }
  }
  if (chance(0.5)) std::reverse(points.begin(), points.end());
  return written_polygon(points);
}

Written<Shape> Draws::path_shape() {
  // A stadium has no corner, but its curvature jumps.
  if (chance(0.15))
    return written_path("M -.5 -.5 H .5 A .5 .5 0 0 1 .5 .5 H -.5 A .5 .5 0 0 1 -.5 -.5");
  const std::vector<Vec2> points = star_points(3 + choice(4));
  std::string d = "M" + in_path(points.back());
  Vec2 from = points.back();
  for (const Vec2 to : points) {
    const Vec2 chord = to - from;
    const auto control = [&](double along) {
      return in_path(from + along * chord + uniform(-0.2, 0.5) * Vec2{chord.y, -chord.x});
    };
    const int kind = choice(4);
    d += std::array{" L", " Q", " C", " A"}[kind];
    if (kind == 1 || kind == 2) d += control(0.4);
    if (kind == 2) d += control(0.7);
    if (kind == 3) {
      d += in_path(length(chord) * Vec2{uniform(0.55, 1.5), uniform(0.55, 1.5)});
      d += chance(0.7) ? " 20 0 1" : " 20 0 0";
    }
    d += in_path(to);
    from = to;
  }
  return written_path(d + " Z");
}

Written<Shape> Draws::closed_shape() {
  const int kind = choice(3);
  return kind == 0 ? smooth_shape() : (kind == 1 ? polygon_shape() : path_shape());
}

Written<Shape> Draws::screen() {
  std::vector<Vec2> points = star_points(4 + choice(3));
  const int kind = choice(4);
  if (kind == 0) return written_polygon({{-1, 0}, {1, 0}}, false);
  if (kind == 1) {
    points.pop_back();
    return written_polygon(points, false);
  }
  if (kind == 2) {
    return written_path("M" + in_path(points[0]) + " C" + in_path(points[1]) + in_path(points[3]) +
                        in_path(points[2]));
  }
  // An open cavity.
  const Vec2 lip = unit_vector_deg(log_uniform(5, 80));
  return written_path("M" + in_path(lip) + " A 1 1 0 1 1" + in_path({lip.x, -lip.y}));
}

Written<Shape> Draws::wedge() {
  const double half = short_form(std::tan(log_uniform(2, 30) * pi / 360));
  if (chance(0.6)) return written_polygon({{1, 0}, {-1, 2 * half}, {-1, -2 * half}});
  return written_polygon({{0, 0}, {1, half}, {1, 0.7}, {-0.7, 0}, {1, -0.7}, {1, -half}});
}

Written<Shape> Draws::convex_outline(bool bulging) {
  // Points of an ellipse, and arcs that are flatter than its own.
  const double thickness = chance(0.2) ? log_uniform(0.03, 1) : uniform(0.4, 1);
  const int count = bulging ? 2 + choice(3) : 3 + choice(4);
  std::vector<Vec2> points;
  for (int j = 0; j < count; ++j) {
    const Vec2 x = unit_vector_deg(360 * (j + uniform(-0.24, 0.24)) / count);
    points.push_back(short_form({x.x, thickness * x.y}));
  }
  if (!bulging) {
    if (chance(0.25)) points = {{-1, -thickness}, {1, -thickness}, {1, thickness}, {-1, thickness}};
    if (chance(0.5)) std::reverse(points.begin(), points.end());
    return written_polygon(points);
  }
  std::string d = "M" + in_path(points.back());
  Vec2 from = points.back();
  for (const Vec2 to : points) {
    const Vec2 chord = to - from;
    const int kind = to == points.front() ? 1 + choice(2) : choice(3);
    d += std::array{" L", " Q", " A"}[kind];
    if (kind == 1)
      d += in_path(from + uniform(0.35, 0.65) * chord +
                   thickness * uniform(0.05, 0.3) * Vec2{chord.y, -chord.x});
    if (kind == 2) d += in_path(uniform(1.05, 3) * Vec2{1, thickness}) + " 0 0 1";
    d += in_path(to);
    from = to;
  }
  return written_path(d + " Z");
}

Written<Shape> Draws::convex_smooth_shape() {
  const double thickness = uniform(0.4, 1);
  Shape shape{{{0, 1}, {0, 0}}, {{0, 0}, {0, chance(0.5) ? thickness : -thickness}}};
  for (int n = 2, top = 1 + choice(5); n <= top; ++n) {
    for (auto* list : {&shape.x.cos, &shape.x.sin, &shape.y.cos, &shape.y.sin}) {
      list->push_back(short_form(thickness * uniform(-0.6, 0.6) / (n * n * n)));
    }
  }
  return written_fourier(shape);
}

Written<Shape> Draws::rounded_box() {
  // Multiples of 1/16 are exact in the path's text, so that the joins are smooth.
  const double y = (4 + choice(9)) / 16.0;
  const double r = chance(0.4) ? y : (1 + choice(3)) / 16.0;
  const std::string arc = " A" + in_path({r, r}) + " 0 0 1";
  std::string d = "M" + in_path({r - 1, -y});
  for (const double side : {1.0, -1.0}) {
    d += " L" + in_path(side * Vec2{1 - r, -y});
    if (r < y) d += arc + in_path(side * Vec2{1, r - y}) + " L" + in_path(side * Vec2{1, y - r});
    d += arc + in_path(side * Vec2{1 - r, y});
  }
  return written_path(d + " Z");
}

Material Draws::opaque() {
  if (chance(0.7)) return soft_or_hard();
  return Impedance{{log_uniform(0.02, 30), chance(0.3) ? 0 : uniform(-5, 5)}};
}

Material Draws::penetrable() {
  const Complex index{log_uniform(0.5, 2.5), chance(0.5) ? 0 : log_uniform(1e-3, 0.5)};
  const int kind = choice(3);
  if (kind == 0) return Penetrable{index};
  return Penetrable{index, kind == 1 ? index * index : log_uniform(0.2, 5)};
}

Material Draws::strong_contrast() {
  const Complex metal{uniform(0.05, 0.5), uniform(2.5, 6)};
  // A gas in water, steel in air, ceramics, an index near 0, metals, and flesh in water.
  return std::array<Penetrable, 7>{{{4.28, 0.0012},
                                    {0.06, 6500},
                                    {uniform(3, 10)},
                                    {log_uniform(0.01, 0.3), log_uniform(0.01, 100)},
                                    {metal},
                                    {metal, metal * metal},
                                    {0.998, 1.002}}}[choice(7)];
}

Material Draws::surface_wave_wall() {
  return Impedance{{chance(0.5) ? 0 : log_uniform(1e-4, 0.1), log_uniform(0.3, 20)}};
}

}  // namespace penumbra::sweep
