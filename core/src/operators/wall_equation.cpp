#include "operators/wall_equation.hpp"

#include <algorithm>

namespace penumbra {
namespace {

/// A screen has one condition to impose. A closed wall takes the combination that has no spurious
/// resonances, with a coupling that does not vanish as k → 0.
Test opaque_test(const Scene& scene, const Body& body) {
  if (!body.outline.closed()) return body.wall.current_unknown ? Test{1, 0} : Test{0, 1};
  const double coupling =
      std::max(std::abs(scene.media()[body.outside].k), two_pi / body.outline.perimeter());
  return {{0, -coupling}, 1};
}

}  // namespace

WallEquation::WallEquation(const Scene& scene, const Body& body)
    : admittance(body.wall.admittance) {
  if (body.inside) {
    // Müller's pair, whose weights cancel the singularities of S and T between the two sides.
    const Complex ratio = scene.media()[*body.inside].density / scene.media()[body.outside].density;
    unknowns = {Trace::field, Trace::current};
    sides = {{body.outside, {{1, 0}, {0, 1}}, {{1, 0}, {0, -1}}, 1},
             {*body.inside, {{1.0 / ratio, 0}, {0, 1}}, {{-1, 0}, {0, ratio}}, ratio}};
    return;
  }
  combined = body.outline.closed();
  const bool soft = body.wall.current_unknown;
  unknowns = {soft ? Trace::current : Trace::field};
  sides = {
      {body.outside, {opaque_test(scene, body)}, {soft ? Layer{0, -1} : Layer{1, -admittance}}, 1}};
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
  return test.value * incident.value +
         test.flux * (incident.dx * normal.x + incident.dy * normal.y);
}

}  // namespace penumbra
