#include "random_scene.hpp"

#include <algorithm>
#include <array>

#include "geometry/outline_facts.hpp"
#include "math/hankel.hpp"
#include "penumbra/error.hpp"
#include "scene/scene.hpp"
#include "sketch.hpp"

namespace penumbra::sweep {
namespace {

constexpr std::array families{"circle",     "smooth",       "polygon",     "path",      "screen",
                              "wedge",      "gap",          "nested",      "on-ground", "cluster",
                              "eigenvalue", "surface-wave", "near-source", "contrast"};

constexpr std::array convex_families{"oval",    "convex", "strip",  "bulging",
                                     "slender", "convex", "rounded"};

/// The zero of J₁ near x ≥ 3. There the unit disc resonates with either wall, soft or hard.
double bessel_zero_near(double x) {
  double zero = pi * (std::max(1.0, std::round(x / pi - 0.25)) + 0.25);
  for (int step = 0; step < 8; ++step)
    zero -= hankel(zero).h1.real() / (hankel(zero).h0.real() - hankel(zero).h1.real() / zero);
  return zero;
}

class Composer : Sketch {
 public:
  Composer(Draws& draws, std::string family, bool convex)
      : draw_(draws), family_(std::move(family)), convex_(convex) {}

  /// Throws if what it draws is no valid scene.
  RandomScene compose(double wavelengths) {
    convex_ ? add_convex() : add_obstacles();
    if (!convex_ && !problem.ground && family_ != "circle" && draw_.chance(0.15)) {
      problem.ground = Ground{draw_.soft_or_hard(), -draw_.uniform(1, 3)};
    }
    problem.k = 1;
    problem.sources = {PlaneSource{-90}};
    const Scene scene(problem);
    choose_wavenumber(scene, wavelengths);
    add_sources(scene);
    problem.method = convex_ ? Method::automatic : Method::panels;
    problem.tolerance =
        std::array{1e-3, wavelengths < 5000 ? 1e-8 : 1e-6, 1e-6}[std::min(draw_.choice(10), 2)];
    const double outer_wavelengths = Scene(problem).k();
    return {family_, outer_wavelengths * densest(), written()};
  }

 private:
  void add_any(Vec2 at, double scale) {
    const double turn = draw_.uniform(0, 360);
    const bool thin = draw_.chance(0.25);
    const Material material = thin ? draw_.soft_or_hard() : draw_.any_material();
    add(thin ? draw_.screen() : draw_.closed_shape(), material, at, turn, scale);
  }

  /// A body that reaches to distance 1 from `at` along the x axis, by a curve, a side or a tip.
  void add_gap_side(Vec2 at, double rotate_deg) {
    const int kind = draw_.choice(5);
    if (kind == 4) {
      return add(written_polygon({{1, 0}, {0, 0.3}}, false), draw_.soft_or_hard(), at, rotate_deg);
    }
    const Written<Shape> tip = written_polygon({{1, 0}, {-0.5, 0.7}, {-0.5, -0.7}});
    add(kind < 2 ? disc() : (kind == 2 ? box() : tip), draw_.any_material(), at, rotate_deg);
  }

  void add_gap() {
    const double gap = draw_.log_uniform(1e-4, 1e-1);
    if (draw_.chance(0.25)) {
      problem.ground = Ground{draw_.soft_or_hard(), 0};
      return add_gap_side({0, 1 + gap}, -90);
    }
    add_gap_side({-1, 0}, 0);
    add_gap_side({1 + gap, 0}, 180);
  }

  void add_nested() {
    if (draw_.chance(0.3)) {
      // A coating.
      const Written<Shape> shape = draw_.chance(0.5) ? disc() : box();
      add(shape, draw_.penetrable());
      return add(shape, draw_.any_material(), {}, 0, 1 - draw_.log_uniform(0.005, 0.3));
    }
    const Material shell = draw_.penetrable();
    add(draw_.closed_shape(), shell, {}, 0, 1.5);
    const bool deep = draw_.chance(0.3);
    if (deep) add(disc(), draw_.penetrable(), {}, 0, 0.4);
    add_any({}, deep ? 0.25 : 0.4);
  }

  void add_standing() {
    problem.ground = Ground{draw_.soft_or_hard(), 0};
    const Vec2 top{draw_.uniform(-1.5, 1.5), draw_.uniform(0.3, 1.5)};
    const int kind = draw_.choice(5);
    if (kind == 0) add(written_polygon({{0, 0}, top}, false), draw_.soft_or_hard());
    if (kind == 1) add(written_polygon({{0, 0}, {0, 2}, top}, false), draw_.soft_or_hard());
    if (kind == 2) add(written_polygon({{-1, 0}, {1, 0}, top}), draw_.any_material());
    if (kind == 3) add(written_path("M -1 0 H 1 A 1 1 0 0 1 -1 0 Z"), draw_.any_material());
    if (kind == 4) add(box(), draw_.any_material(), {0, 1});
    if (draw_.chance(0.3)) add_any({3, 1.2}, 0.7);
  }

  /// With H along the axis, and most often with corners at which a lossless one has no solution.
  void add_metal() {
    const Complex permittivity{-draw_.log_uniform(0.2, 12), draw_.log_uniform(0.01, 1)};
    const Penetrable metal{std::sqrt(permittivity), permittivity};
    const Vec2 top{draw_.uniform(-1, 1), draw_.uniform(0.7, 1.5)};
    const int kind = draw_.choice(6);
    if (kind < 2) add(written_polygon({{-1, 0}, {1, 0}, top}), metal);
    if (kind == 2) add(written_path("M -1 0 H 1 A 1 1 0 0 1 -1 0 Z"), metal);
    if (kind == 3) add(written_path("M 0 0 H 2 V 1 H 1 V 2 H 0 Z"), metal);
    if (kind > 3) add(box(), metal, {0, 1});
    if (kind == 5) {
      add(disc(), draw_.penetrable(), {0, 1}, 0, 2);
    } else if (draw_.chance(0.3)) {
      problem.ground = Ground{draw_.soft_or_hard(), 0};
    }
  }

  Material lone_material() {
    if (family_ == "screen") return draw_.soft_or_hard();
    if (family_ == "surface-wave") return draw_.surface_wave_wall();
    if (family_ == "contrast") return draw_.strong_contrast();
    if (family_ == "circle" && draw_.chance(0.3)) return draw_.strong_contrast();
    return draw_.any_material();
  }

  Written<Shape> lone_shape() {
    if (family_ == "circle") return disc();
    if (family_ == "smooth") return draw_.smooth_shape();
    if (family_ == "polygon") return draw_.polygon_shape();
    if (family_ == "path") return draw_.path_shape();
    if (family_ == "screen") return draw_.screen();
    if (family_ == "wedge") return draw_.wedge();
    if (family_ == "eigenvalue") return draw_.chance(0.5) ? disc() : box();
    return draw_.chance(0.3) ? disc() : draw_.closed_shape();
  }

  Written<Shape> convex_shape() {
    if (family_ == "oval") return draw_.convex_smooth_shape();
    if (family_ == "strip") return written_polygon({{-1, 0}, {1, 0}}, false);
    if (family_ == "slender") return written_ellipse(1, draw_.log_uniform(1e-3, 0.2));
    return family_ == "rounded" ? draw_.rounded_box() : draw_.convex_outline(family_ == "bulging");
  }

  void add_convex() {
    const Material material = family_ == "strip" ? draw_.soft_or_hard() : draw_.opaque();
    // Sides that stay level meet waves at grazing incidence, or nearly so.
    const double turn = draw_.chance(0.6)   ? draw_.uniform(0, 360)
                        : draw_.chance(0.5) ? 0
                                            : draw_.log_uniform(1e-3, 3);
    add(convex_shape(), material, {}, turn);
    if (!is_convex(Scene({.k = 1, .obstacles = problem.obstacles}).bodies()[0].outline)) {
      throw Error(ErrorCode::invalid_input, "shape", "shape is not convex.");
    }
  }

  void add_obstacles() {
    if (family_ == "gap") return add_gap();
    if (family_ == "nested") return add_nested();
    if (family_ == "on-ground") return add_standing();
    if (family_ == "near-source") return add_any({}, 1);
    if (family_ == "metal") return add_metal();
    if (family_ == "cluster") {
      for (int count = 2 + draw_.choice(5); count > 0; --count) {
        const Vec2 at{draw_.uniform(-3, 3), draw_.uniform(0, 4)};
        add_any(at, draw_.log_uniform(0.05, 1));
      }
      return;
    }
    const Material material = lone_material();
    const Vec2 at{draw_.uniform(-1, 1), draw_.uniform(0, 1)};
    const double turn = draw_.uniform(0, 360);
    add(lone_shape(), material, at, turn);
  }

  void choose_wavenumber(const Scene& scene, double wavelengths) {
    const double outer_wavelengths = std::max(1.001e-3, wavelengths / densest());
    problem.k = std::stod(to_text(outer_wavelengths / scene.frame().scale, 5));
    if (family_ != "eigenvalue") return;
    // An eigenvalue of the interior, where plainer integral equations fail.
    const double order = std::max(1.0, std::round(problem.k * 2 / pi * 0.8));
    problem.k = scene.bodies()[0].outline.is_periodic()
                    ? bessel_zero_near(problem.k)
                    : pi / 2 * std::hypot(order, std::ceil(0.7 * order));
  }

  void add_sources(const Scene& scene) {
    problem.sources.clear();
    if (family_ == "near-source" || draw_.chance(convex_ ? 0.2 : 0.05)) {
      // Beside a wall, or at t = 0, which is most often a corner.
      const Outline& outline = scene.bodies()[0].outline;
      const Place place = outline.place(draw_.chance(0.25) ? 0 : draw_.uniform(0, 6.28));
      const Vec2 away = draw_.log_uniform(1e-4, 0.1) * outline.outward(place);
      problem.sources.emplace_back(
          PointSource{scene.frame().user(outline.at(place).position + away)});
    }
    const std::size_t count = draw_.chance(0.75) ? 1 : 2 + draw_.choice(2);
    while (problem.sources.size() < count) {
      const Complex amplitude =
          count == 1 ? 1 : Complex{draw_.uniform(-1, 1), draw_.uniform(-1, 1)};
      // Some waves run along a side or the ground.
      double angle =
          draw_.chance(convex_ ? 0.4 : 0.15) ? 90.0 * draw_.choice(3) : draw_.uniform(0, 180);
      if (!problem.ground && draw_.chance(0.5)) angle = -angle;
      if (draw_.chance(0.6)) {
        problem.sources.emplace_back(PlaneSource{-angle, amplitude});
      } else {
        const Vec2 at = draw_.log_uniform(1.5, 30) * unit_vector_deg(angle);
        problem.sources.emplace_back(PointSource{at, amplitude});
      }
    }
  }

  Draws& draw_;
  std::string family_;
  bool convex_;
};

RandomScene first_valid(unsigned seed, double least_wavelengths, double most_wavelengths,
                        const char* family, bool convex) {
  Draws draws(seed);
  const double wavelengths = draws.log_uniform(least_wavelengths, most_wavelengths);
  for (int attempt = 0;; ++attempt) {
    try {
      return Composer(draws, family, convex).compose(wavelengths);
    } catch (const Error& error) {
      // Outlines cross, or a source lies in a body.
      if (error.code() != ErrorCode::invalid_input || attempt == 1000) throw;
    }
  }
}

}  // namespace

RandomScene random_scene(unsigned seed, double least_wavelengths, double most_wavelengths) {
  return first_valid(seed, least_wavelengths, most_wavelengths, families[seed % families.size()],
                     false);
}

RandomScene random_metal_scene(unsigned seed, double least_wavelengths, double most_wavelengths) {
  return first_valid(seed, least_wavelengths, most_wavelengths, "metal", false);
}

RandomScene random_convex_scene(unsigned seed, double least_wavelengths, double most_wavelengths) {
  return first_valid(seed, least_wavelengths, most_wavelengths,
                     convex_families[seed % convex_families.size()], true);
}

}  // namespace penumbra::sweep
