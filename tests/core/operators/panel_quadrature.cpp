#include "operators/panel_quadrature.hpp"

#include <doctest/doctest.h>

#include "spaces/panel_layout.hpp"

namespace penumbra {
namespace {

/// By Green's identity, the layers of a plane wave's own boundary values give minus that wave
/// inside an outline, half of that on it, and nothing outside. So do their normal derivatives.
class GreenIdentity {
 public:
  GreenIdentity(const Shape& shape, Complex k)
      : scene_({.shape = shape, .k = std::abs(k), .material = Hard{}}),
        wave_(k * scene_.frame().scale) {
    for (Patch patch : panel_layout(scene_, Resolution(1e-9))) {
      patch.degree = 34;
      patch.lead = 0;
      panels_.emplace_back(scene_, patch);
    }
  }

  const std::vector<Panel>& panels() const { return panels_; }

  Complex incident(const Site& site, const Test& test) const {
    const Complex ik = Complex(0, 1) * wave_.k();
    return (test.value + test.flux * ik * dot(direction_, site.normal)) *
           std::exp(ik * dot(direction_, site.at.position()));
  }

  /// `own` is the panel that holds the site at u, if any does.
  Complex layers(const Site& site, const Test& test, const Panel* own = nullptr,
                 double u = 0) const {
    const std::array<Integrand, 2> integrands{
        {{{wave_.k(), test, {1, 0}}, Trace::field}, {{wave_.k(), test, {0, -1}}, Trace::current}}};
    Complex sum;
    for (const Panel& panel : panels_) {
      const std::size_t n = panel.patch().size();
      std::vector<Complex> field;
      std::vector<Complex> current;
      for (const double node : gauss_legendre(static_cast<int>(n)).nodes) {
        field.push_back(incident(panel.site(node), {1, 0}));
        current.push_back(incident(panel.site(node), {0, 1}) *
                          panel.at(simd::splat(node)).speed[0]);
      }
      std::vector<Complex> moments(2 * n);
      PanelQuadrature quadrature(scene_, panel, 1e-13);
      &panel == own ? quadrature.on(u, wave_, integrands, moments)
                    : quadrature.beside(site, wave_, integrands, moments);
      field = legendre_coefficients(field);
      current = legendre_coefficients(current);
      for (std::size_t m = 0; m < n; ++m)
        sum += moments[m] * field[m] + moments[n + m] * current[m];
    }
    return sum;
  }

 private:
  Scene scene_;
  HankelRay wave_;
  Vec2 direction_{0.6, 0.8};
  std::vector<Panel> panels_;
};

TEST_CASE("the four layer operators obey Green's identity on a wall and right beside it") {
  for (const Shape& shape :
       {kite(), path("M 0 0 L 2 0.2 C 2 1 1 1.5 0.5 1 A 0.6 0.6 0 0 1 0 0 Z")}) {
    for (const Complex k : {Complex(6, 0), Complex(3, 1), Complex(0.01, 0)}) {
      const GreenIdentity green(shape, k);
      for (std::size_t p = 0; p < green.panels().size(); p += 3) {
        const Panel& panel = green.panels()[p];
        for (const double u : {-0.6, 0.13, 0.9}) {
          const Site on = panel.site(u);
          const double size = panel.at(simd::splat(u)).speed[0];
          // T is of the size of the field over that of the panel.
          for (const Test test : {Test{1, 0}, Test{0, size}}) {
            CAPTURE(p);
            CAPTURE(u);
            CHECK(std::abs(green.layers(on, test, &panel, u) + green.incident(on, test) / 2.0) <
                  1e-9);
            for (const double gap : {1e-2, -1e-2, 1e-5, -1e-5}) {
              const Site off{{on.at.anchor, on.at.offset + gap * size * on.normal}, on.normal};
              CAPTURE(gap);
              CHECK(std::abs(green.layers(off, test) + (gap < 0 ? green.incident(off, test) : 0)) <
                    1e-8);
            }
          }
        }
      }
    }
  }
}

}  // namespace
}  // namespace penumbra
