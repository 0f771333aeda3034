#include "operators/edge_quadrature.hpp"

#include <optional>

#include "math/hankel.hpp"
#include "operators/cell_integral.hpp"
#include "operators/descent.hpp"
#include "operators/panel_quadrature.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {

using simd::Pack;

/// What the two kinds of patch share.
struct EdgeQuadrature::Integrals {
  Integrals(const Scene& scene, const Patch& patch, const Layer& layer)
      : k(scene.k()),
        wave(scene.k()),
        layer(layer),
        orientation(scene.bodies()[patch.obstacle].outline.orientation()),
        anchor(counts_back(patch) ? edge_of(scene, patch).end() : edge_of(scene, patch).start()),
        moments(patch),
        legendre(patch.size()) {}
  virtual ~Integrals() = default;

  virtual void beside(const Site& target, const LayerKernel& kernel, std::span<Complex> out) = 0;
  /// Returns the factor that turns the basis into the boundary value at u.
  virtual Complex on(double u, const LayerKernel& kernel, std::span<Complex> out) = 0;
  /// With phases that count from the anchor.
  virtual void far_field(const FarLayerKernel& kernel, std::span<Complex> out) = 0;

  double k;
  HankelRay wave;
  Layer layer;
  double orientation;
  Vec2 anchor;
  Moments moments;
  std::vector<double> legendre;
};

struct EdgeQuadrature::Plain final : Integrals {
  Plain(const Scene& scene, const Patch& patch, const Layer& layer, double tolerance)
      : Integrals(scene, patch, layer), panel(scene, patch), close(scene, panel, tolerance) {
    const int count = PanelSizes(tolerance, patch.degree + patch.power - 1)
                          .gauss_nodes(2 * k * panel.max_speed(), 1 + 1 / (panel.bend() + 0.25));
    const QuadratureRule& rule = gauss_legendre(std::min(count, max_panel_nodes));
    distant.packs = rule.nodes.size() / 2;
    for (std::size_t p = 0; p < distant.packs; ++p) {
      distant.u[p] = simd::load(&rule.nodes[2 * p]);
      nodes.push_back(panel.at(distant.u[p]));
      weights.push_back(simd::load(&rule.weights[2 * p]) * nodes.back().measure(patch.trace));
    }
  }

  template <class Kernel>
  void sum(Kernel kernel, std::span<Complex> out) {
    for (std::size_t p = 0; p < distant.packs; ++p)
      distant.weight[p] = weights[p] * kernel(nodes[p]);
    moments.add(distant);
    moments.take(out);
  }

  void beside(const Site& target, const LayerKernel& kernel, std::span<Complex> out) override {
    if (length(target.at.position() - panel.centre()) < 2 * panel.extent(5)) {
      const Integrand integrand{kernel, panel.patch().trace};
      return close.beside(target, wave, {&integrand, 1}, out);
    }
    const Vec2 x = target.at - Anchored{anchor, {}};
    sum(
        [&](const Panel::Nodes& y) {
          const PairGeometry pair(y.x - x.x, y.y - x.y, target.normal, y.normal_x, y.normal_y);
          return kernel(pair, wave(pair.r));
        },
        out);
  }

  Complex on(double u, const LayerKernel& kernel, std::span<Complex> out) override {
    const Integrand integrand{kernel, panel.patch().trace};
    close.on(u, wave, {&integrand, 1}, out);
    const Panel::Nodes node = panel.at(simd::splat(u));
    return node.measure(integrand.trace)[0] / node.speed[0];
  }

  void far_field(const FarLayerKernel& kernel, std::span<Complex> out) override {
    const Vec2 d = kernel.direction;
    sum(
        [&](const Panel::Nodes& y) {
          return kernel.strength(d.x * y.normal_x + d.y * y.normal_y) *
                 simd::cis(-k * (d.x * y.x + d.y * y.y));
        },
        out);
  }

  Panel panel;
  PanelQuadrature close;
  /// One Gauss rule serves all distant targets.
  std::vector<Panel::Nodes> nodes;
  std::vector<Pack> weights;
  WeightedNodes distant;
};

struct EdgeQuadrature::Phased final : Integrals {
  Phased(const Scene& scene, const Patch& patch, const Layer& layer, double tolerance,
         Currents currents, Conjugate conjugate)
      : Integrals(scene, patch, layer), window(singular_window(tolerance < 1e-9 ? 28 : 24)) {
    for (Cell& cell : make_cells(scene, patch, tolerance)) {
      if (conjugate == Conjugate::yes) {
        cell.origin_phase = -cell.origin_phase;
        for (Cell::Term& term : cell.terms) term.phase = -term.phase;
      }
      cells.emplace_back(std::move(cell), tolerance, currents);
    }
    if (Descent::applies(cells[0].cell)) descent.emplace(cells[0].cell, tolerance);
    if (patch.trace == Trace::current) {
      scale = 1 / (edge_of(scene, patch).at(edge_place(patch, 0).s).speed() * edge_slope(patch, 0));
    }
  }

  void take(std::span<Complex> out) {
    moments.take(out);
    for (Complex& value : out.first(legendre.size())) value *= scale;
  }

  void beside(const Site& target, const LayerKernel& kernel, std::span<Complex> out) override {
    const WallKernel wall{
        {k, target.at - Anchored{anchor, {}}}, kernel, target.normal, orientation};
    for (PreparedCell& cell : cells) {
      const Interval rest = descend(wall, cell.cell.origin - wall.target, {-1, 1});
      if (rest.from < rest.to)
        CellIntegral(cell, wall, moments).add(rest.from, rest.to, cell.sizes.levin_nodes());
    }
    take(out);
  }

  /// Returns what is left of the interval.
  Interval descend(const WallKernel& kernel, Vec2 offset, Interval whole) {
    return descent && whole.from < whole.to ? descent->add(kernel, offset, whole, moments) : whole;
  }

  Complex on(double u, const LayerKernel& kernel, std::span<Complex> out) override {
    const auto own = std::find_if(cells.begin(), cells.end() - 1, [&](const PreparedCell& c) {
      return u < c.cell.middle + c.cell.half_width;
    });
    const Cell& cell = own->cell;
    const double v = (u - cell.middle) / cell.half_width;
    const CellNodes node = cell.at(simd::splat(v));
    const double speed = node.speed()[0];
    const Vec2 x{node.x[0], node.y[0]};
    const Vec2 normal = (orientation / speed) * Vec2{node.y_slope[0], -node.x_slope[0]};
    const WallKernel wall{{k, cell.origin + x}, kernel, normal, orientation};
    const double phase = k * node.phase[0] + cell.origin_phase;

    // A power of two, so that the rest of the cell begins exactly where the window ends.
    const double widest = std::min(0.35, SingularWindow::max_radians / (k * cell.max_speed));
    const double half_width = std::min(1 - std::abs(v), std::ldexp(1.0, std::ilogb(widest)));
    add_window(cell, wall, v, half_width, phase);
    CellIntegral rest(*own, wall, -1 * x, moments);
    const Interval before = descend(wall, -1 * x, {-1, v - half_width});
    if (before.from < before.to) rest.march(before.to, before.from, v);
    const Interval after = descend(wall, -1 * x, {v + half_width, 1});
    if (after.from < after.to) rest.march(after.from, after.to, v);
    for (PreparedCell& other : cells) {
      if (&other != &*own) CellIntegral(other, wall, moments).add_whole();
    }
    take(out);
    return scale * node.measure[0] / speed * cis(phase);
  }

  void add_window(const Cell& cell, const WallKernel& kernel, double v, double half_width,
                  double phase) {
    WeightedNodes nodes;
    nodes.packs = window.logarithm.size() / 2;
    for (std::size_t p = 0; p < nodes.packs; ++p) {
      const Pack step = half_width * simd::load(&window.gauss.nodes[2 * p]);
      const CellNodes y = cell.at(v + step);
      const Cell::Term mean = cell.divided_difference(v, v + step);
      const PairGeometry pair = kernel.pair(y, step * mean.x, step * mean.y);
      const simd::ComplexPack value =
          kernel.layer(pair, window.hankel(wave, pair.r, 2 * p)) +
          simd::load(&window.finite_part[2 * p]) * kernel.layer.hypersingular(pair, 1 / k);
      nodes.u[p] = cell.middle + cell.half_width * (v + step);
      nodes.weight[p] = half_width * simd::load(&window.gauss.weights[2 * p]) * y.measure * value *
                        simd::cis(k * step * mean.phase) * simd::splat(cis(phase));
    }
    moments.add(nodes);
  }

  void far_field(const FarLayerKernel& kernel, std::span<Complex> out) override {
    for (PreparedCell& cell : cells) CellIntegral(cell, kernel, moments).add_whole();
    take(out);
  }

  const SingularWindow& window;
  std::vector<PreparedCell> cells;
  std::optional<Descent> descent;
  /// Turns the cells' measure into the patch's.
  double scale = 1;
};

EdgeQuadrature::EdgeQuadrature(const Scene& scene, const Patch& patch, const Layer& layer,
                               double tolerance, Currents currents, Conjugate conjugate) {
  tolerance = std::clamp(tolerance, 1e-15, 1e-3);
  if (patch.phase == Phase::none) {
    integrals_ = std::make_unique<Plain>(scene, patch, layer, tolerance);
  } else {
    integrals_ = std::make_unique<Phased>(scene, patch, layer, tolerance, currents, conjugate);
  }
}

EdgeQuadrature::EdgeQuadrature(EdgeQuadrature&&) noexcept = default;
EdgeQuadrature& EdgeQuadrature::operator=(EdgeQuadrature&&) noexcept = default;
EdgeQuadrature::~EdgeQuadrature() = default;

void EdgeQuadrature::beside(const Site& target, const Test& test, std::span<Complex> out) {
  integrals_->beside(target, {integrals_->k, test, integrals_->layer}, out);
}

void EdgeQuadrature::on(double u, const Test& test, Complex jump, std::span<Complex> out) {
  const Complex factor = jump * integrals_->on(u, {integrals_->k, test, integrals_->layer}, out);
  std::vector<double>& legendre = integrals_->legendre;
  legendre_values(u, legendre);
  for (std::size_t n = 0; n < legendre.size(); ++n) out[n] += factor * legendre[n];
}

void EdgeQuadrature::far_field(Vec2 direction, std::span<Complex> out) {
  const double k = integrals_->k;
  integrals_->far_field({k, direction, integrals_->layer, integrals_->orientation}, out);
  const Complex shift = cis(-k * dot(direction, integrals_->anchor));
  for (Complex& value : out.first(integrals_->legendre.size())) value *= shift;
}

}  // namespace penumbra
