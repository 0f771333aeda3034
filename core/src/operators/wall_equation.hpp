#pragma once

#include <vector>

#include "operators/layer_kernel.hpp"
#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

/// The integral equations, as data. In each medium the field is the incident one, if that medium is
/// the outermost, plus the layers of the walls that bound it. Each unknown boundary value has a
/// row,
///   jump × the boundary values − Σ test(the layers' field) = test(u^inc),
/// summed over the media beside its wall.
namespace penumbra {

/// One medium's view of a wall. Both lists follow `WallEquation::unknowns`.
struct WallSide {
  std::size_t medium = 0;
  std::vector<Test> tests;
  std::vector<Layer> layers;
  /// The factor that turns the outer current into this medium's.
  Complex flux_ratio = 1;
};

struct WallEquation {
  WallEquation(const Scene& scene, const Body& body);

  /// The field, the current, or both in that order.
  std::vector<Trace> unknowns;
  /// The outer one first.
  std::vector<WallSide> sides;
  Complex admittance;

  /// Whether each side has a row of its own, which combines the value and the flux.
  bool combined = false;

  /// A row's test at a point where the wall varies at `rate`, an inverse length. Toward a thin tip
  /// the flux alone cannot tell the two sides apart, so the value's weight grows with it.
  Test test(const WallSide& side, std::size_t row, double rate) const {
    const Test& plain = side.tests[row];
    if (!combined || plain.is_zero()) return plain;
    return {plain.value + Complex(0, std::copysign(rate, plain.value.imag())), plain.flux};
  }
  /// A row's right-hand side.
  Complex data(std::size_t row, double rate, const FieldJet& incident, Vec2 normal) const;
  /// What the limit onto the wall adds to a row for each unit of an unknown there.
  Complex jump(std::size_t row, std::size_t unknown, double rate) const;
  /// Null unless the wall bounds that medium.
  const WallSide* side_in(std::size_t medium) const;
  /// Of the wall's own unknown of that kind.
  std::size_t index_of(Trace trace) const {
    return unknowns.size() == 2 && trace == Trace::current;
  }
};

/// One for each body.
std::vector<WallEquation> wall_equations(const Scene& scene);

}  // namespace penumbra
