#include "resonant_scene.hpp"

#include <array>
#include <map>
#include <stdexcept>

#include "peaks.hpp"
#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"
#include "scene/scene.hpp"
#include "sketch.hpp"

namespace penumbra::sweep {
namespace {

constexpr std::array resonators{"disc", "slit-box", "coated",  "pair",
                                "oval", "ring",     "plasmon", "horseshoe"};
constexpr double least_quality = 1e3;
/// Beyond this, the rounding of k itself blurs the peak by more than a thousandth.
constexpr double most_quality = 1e12;

struct Resonator : Sketch {
  std::string family;
  /// Where its modes are strong. The source lies in the outermost medium.
  Vec2 source;
  Vec2 probe;
  Complex pole;
};

/// A thick, smooth C with its mouth at −x: (1 + w cos t)·e^{i·reach·sin t}.
Written<Shape> horseshoe(double width, double reach) {
  Shape shape;
  for (int n = 0; n <= 14; ++n) {
    const double size = (n == 0 ? 1 : 2) * std::cyl_bessel_j(n, reach);
    const double even = n % 2 == 0 ? size : 0;
    const double side = width * n / reach;
    shape.x.cos.push_back(even + side * (size - even));
    shape.y.sin.push_back(size - even + side * even);
  }
  return written_fourier(shape);
}

Penetrable glass(Draws& draw) {
  const Complex index{draw.uniform(1.5, 3.5), draw.chance(0.75) ? 0 : draw.log_uniform(1e-9, 1e-4)};
  return {index, draw.chance(0.5) ? 1 : index * index};
}

void add_cavity(Resonator& made, Draws& draw) {
  const double slit = draw.log_uniform(0.003, 0.15);
  made.source = {draw.uniform(0.1, 0.3), draw.uniform(0.1, 0.3)};
  made.probe = 1.3 * made.source;
  if (made.family == "horseshoe")
    return made.add(horseshoe(draw.uniform(0.25, 0.4), draw.uniform(2.8, 3.02)), Soft{});
  const Material wall = draw.chance(0.8) ? Material{Soft{}} : Hard{};
  const double top = draw.uniform(0.6, 1);
  const std::string x = json(std::sqrt(1 - slit * slit));
  made.add(
      made.family == "ring"
          ? written_path("M " + x + " " + json(slit) + " A 1 1 0 1 1 " + x + " " + json(-slit))
          : written_polygon({{1, slit}, {1, top}, {-1, top}, {-1, -1}, {1, -1}, {1, -slit}}, false),
      wall);
}

void add_gallery(Resonator& made, Draws& draw) {
  made.source = {-1.04, 0.03};
  made.probe = {-0.93, 0.03};
  if (made.family == "plasmon") {
    const double permittivity = -draw.uniform(1.1, 2);
    made.probe = {-1.02, 0};
    return made.add(disc(), draw.chance(0.5)
                                ? Material{Impedance{{0, draw.uniform(0.5, 1.2)}}}
                                : Penetrable{{0, std::sqrt(-permittivity)}, permittivity});
  }
  const Penetrable material = glass(draw);
  made.add(made.family == "oval" ? written_ellipse(1, draw.uniform(0.8, 0.99)) : disc(), material);
  if (made.family == "coated") {
    const Material core = draw.chance(0.5) ? draw.soft_or_hard() : Penetrable{draw.uniform(1, 2)};
    const Vec2 at{draw.chance(0.5) ? 0 : draw.uniform(0, 0.1), 0};
    made.add(disc(), core, at, 0, draw.uniform(0.3, 0.75));
  }
  if (made.family != "pair") return;
  const double gap = draw.log_uniform(0.1, 1);
  const double scale = draw.chance(0.5) ? 1 : draw.uniform(0.5, 1);
  made.add(disc(), draw.chance(0.7) ? material : draw.soft_or_hard(), {1 + gap + scale, 0}, 0,
           scale);
}

Resonator find_resonator(unsigned peak, double least_wavelengths, double most_wavelengths) {
  Draws draw(peak);
  for (int attempt = 0; attempt < 40; ++attempt) {
    Resonator made;
    made.family = resonators[peak % resonators.size()];
    const bool is_cavity =
        made.family == "slit-box" || made.family == "ring" || made.family == "horseshoe";
    is_cavity ? add_cavity(made, draw) : add_gallery(made, draw);
    Problem driven = made.problem;
    driven.sources = {PointSource{made.source}};
    driven.tolerance = 1e-8;
    const auto response = [&](double k) {
      driven.k = k;
      return near_field(solve(driven), std::array{made.probe})[0];
    };
    // A cavity has sharp modes from the lowest on, and a gallery only at higher orders.
    const double from = draw.log_uniform(least_wavelengths, most_wavelengths) / made.densest() /
                        (is_cavity ? 3 : 1);
    const std::optional<Complex> pole =
        find_peak(response, from, from + 1 / made.densest(), least_quality, most_quality);
    if (!pole) continue;
    made.pole = *pole;
    return made;
  }
  throw std::runtime_error("No peak was found.");
}

}  // namespace

RandomScene resonant_scene(unsigned seed, double least_wavelengths, double most_wavelengths) {
  static std::map<unsigned, Resonator> found;
  const unsigned peak = (seed - 1) / scenes_per_peak;
  if (!found.contains(peak))
    found[peak] = find_resonator(peak, least_wavelengths, most_wavelengths);
  Resonator made = found[peak];
  Problem& problem = made.problem;

  Draws draw(seed);
  const std::array<double, scenes_per_peak> half_widths{
      0, 0, draw.uniform(0.3, 2), draw.log_uniform(2, 30), draw.log_uniform(30, 1000)};
  const double detuning = half_widths[(seed - 1) % scenes_per_peak] * -made.pole.imag();
  problem.k = made.pole.real() + (draw.chance(0.5) ? -1 : 1) * std::min(detuning, 0.1);
  problem.tolerance = std::array{1e-2, 1e-3, 1e-4, 1e-6, 1e-6, 1e-8}[draw.choice(6)];
  const double angle = draw.chance(0.3) ? 90.0 * draw.choice(4) : draw.uniform(0, 360);
  problem.sources = {PlaneSource{angle}};
  // Nyström's method takes nothing else.
  const bool is_simple = made.family == "horseshoe" && draw.chance(0.6);
  problem.method = is_simple ? Method::nystrom : Method::panels;
  if (!is_simple && draw.chance(0.3))
    problem.sources = {PointSource{draw.log_uniform(5, 30) * unit_vector_deg(angle)}};
  return {made.family, Scene(problem).k() * made.densest(), made.written(), quality_of(made.pole)};
}

}  // namespace penumbra::sweep
