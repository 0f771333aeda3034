#include "operators/wall_equation.hpp"

#include <algorithm>

namespace penumbra {
namespace {

/// Where a penetrable wall takes Müller's pair, which keeps the digits of a weak scatterer but can
/// resonate.
constexpr struct {
  /// With fewer wavelengths of the outer medium round it, a wall holds no standing wave of that
  /// medium.
  double least_resonant_wavelengths = 2;
  double faint_contrast = 0.05;
} mueller;

/// The combination of flux and value that has no spurious resonances, because the field that it
/// leaves behind the wall meets an absorbing one. The coupling does not vanish as k → 0.
Test absorbing_test(const Scene& scene, const Body& body, std::size_t medium) {
  const double coupling =
      std::max(std::abs(scene.media()[medium].k), two_pi / body.outline.perimeter());
  return {{0, medium == body.outside ? -coupling : coupling}, 1};
}

}  // namespace

WallEquation::WallEquation(const Scene& scene, const Body& body)
    : admittance(body.wall.admittance), combined(body.outline.closed()) {
  const Test outer = absorbing_test(scene, body, body.outside);
  if (!body.inside) {
    const bool soft = body.wall.current_unknown;
    // A screen has one condition to impose.
    const Test test = combined ? outer : soft ? Test{1, 0} : Test{0, 1};
    unknowns = {soft ? Trace::current : Trace::field};
    sides = {{body.outside, {test}, {soft ? Layer{0, -1} : Layer{1, -admittance}}, 1}};
    return;
  }
  const Medium& outside = scene.media()[body.outside];
  const Complex ratio = scene.media()[*body.inside].density / outside.density;
  unknowns = {Trace::field, Trace::current};
  sides = {{body.outside, {outer, {}}, {{1, 0}, {0, -1}}, 1},
           {*body.inside,
            {{}, absorbing_test(scene, body, *body.inside)},
            {{-1, 0}, {0, ratio}},
            ratio}};
  const double contrast =
      std::abs(scene.media()[*body.inside].k / outside.k - 1.0) + std::abs(ratio - 1.0);
  combined = contrast > mueller.faint_contrast && outside.k.real() * body.outline.perimeter() >
                                                      two_pi * mueller.least_resonant_wavelengths;
  if (combined) return;
  // Müller's pair cancels the singularities of S and T between the two sides, which keeps the
  // digits of what a tiny or faint body scatters. Others would resonate as if the media were
  // swapped.
  sides[0].tests = {{1, 0}, {0, 1}};
  sides[1].tests = {{1.0 / ratio, 0}, {0, 1}};
}

Complex WallEquation::jump(std::size_t row, std::size_t unknown, double rate) const {
  Complex sum;
  for (const WallSide& side : sides) {
    const Test test = this->test(side, row, rate);
    sum += unknowns[unknown] == Trace::field ? test.value + test.flux * admittance
                                             : test.flux * side.flux_ratio;
  }
  return sum / 2.0;
}

const WallSide* WallEquation::side_in(std::size_t medium) const {
  for (const WallSide& side : sides) {
    if (side.medium == medium) return &side;
  }
  return nullptr;
}

std::vector<WallEquation> wall_equations(const Scene& scene) {
  std::vector<WallEquation> walls;
  walls.reserve(scene.bodies().size());
  for (const Body& body : scene.bodies()) walls.emplace_back(scene, body);
  return walls;
}

Complex WallEquation::data(std::size_t row, double rate, const FieldJet& incident,
                           Vec2 normal) const {
  const WallSide* side = side_in(0);
  if (side == nullptr) return 0;
  const Test test = this->test(*side, row, rate);
  return test.value * incident.value + test.flux * incident.slope(normal);
}

}  // namespace penumbra
