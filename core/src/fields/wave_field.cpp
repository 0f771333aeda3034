#include "fields/wave_field.hpp"

#include <algorithm>
#include <numeric>

#include "fields/boundary_norm.hpp"
#include "math/hankel.hpp"
#include "operators/wall_equation.hpp"
#include "penumbra/limits.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {
namespace {

/// On a smooth soft obstacle, terms that have fallen to this share take the rule that is twice as
/// quick.
constexpr double decayed = 1e-3;

template <class Value>
std::vector<Complex> at_each(std::span<const Vec2> points, const char* stage,
                             const Progress& progress, Value value) {
  std::vector<Complex> values(points.size());
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (j % 32 == 0)
      report(progress, stage, static_cast<double>(j) / static_cast<double>(values.size()));
    values[j] = value(points[j]);
  }
  return values;
}

}  // namespace

WaveField::WaveField(const Scene& scene, const Expansion& values, double precision,
                     Conjugate conjugate)
    : k_(scene.k()), moments_(limits::max_degree + 1) {
  Layer layer = WallEquation(scene, scene.bodies().front()).sides[0].layers[0];
  if (conjugate == Conjugate::yes) layer.charge = std::conj(layer.charge);
  double strongest = 0;
  for (const Emitter& source : scene.sources())
    strongest = std::max(strongest, source.ray(scene.bodies()[0].outline.edges()[0].start()).size);
  const double allowed = precision * strongest;
  std::span<const Complex> rest = values.coefficients;
  for (Patch patch : values.space) {
    std::span<const Complex> own = rest.first(patch.size());
    rest = rest.subspan(patch.size());
    const Edge& edge = edge_of(scene, patch);
    const double from = edge.arc_length(patch.begin);
    const double arc = std::max(edge.arc_length(patch.end == 0 ? 1 : patch.end) - from, 1e-15);
    // The size of u or η/k for a unit coefficient, and of the field that it can cause.
    const double unit = (patch.trace == Trace::current ? 2 / (arc * current_scale(scene)) : 1) *
                        (1 + std::abs(layer.charge * layer.dipole) / k_);
    const double reach = unit * std::sqrt(1 + k_ * arc);
    while (!own.empty() && std::abs(own.back()) * reach < 0.3 * allowed)
      own = own.first(own.size() - 1);
    if (own.empty()) continue;
    patch.degree = static_cast<int>(own.size()) - 1;
    double size = 0;
    for (const Complex coefficient : own) size += unit * std::abs(coefficient);
    // The terms of overlapping patches need not decay, since they may cancel each other.
    const double last = unit * std::abs(own.back());
    const bool decays = (scene.simple() != nullptr && last < decayed * size) ||
                        (precision > 1e-6 && (own.size() < 4 || last < 30 * allowed));
    const Currents currents = decays ? Currents::resolved : Currents::any;
    // Far away, |kΦ| is √(k/8πr).
    const double range = arc + k_ * square(size * arc / allowed) / 25 + 2 / k_;
    sources_.push_back({EdgeQuadrature(scene, patch, layer, allowed / size, currents, conjugate),
                        {own.begin(), own.end()},
                        edge.at(edge_place(patch, 0).s).position,
                        square(range)});
    if (conjugate == Conjugate::no) continue;
    for (Complex& coefficient : sources_.back().coefficients) coefficient = std::conj(coefficient);
  }
}

Complex WaveField::operator()(Vec2 x, Vec2 normal, const Test& test) {
  Complex sum;
  for (Source& source : sources_) {
    if (dot(x - source.centre, x - source.centre) > source.squared_range) continue;
    source.quadrature.beside({{x, {}}, normal}, test, moments_);
    sum = std::inner_product(source.coefficients.begin(), source.coefficients.end(),
                             moments_.begin(), sum);
  }
  return sum;
}

std::vector<Complex> WaveField::near(std::span<const Vec2> points, const Progress& progress) {
  return at_each(points, "evaluating the field", progress, [&](Vec2 x) { return (*this)(x); });
}

std::vector<Complex> WaveField::far(std::span<const Vec2> directions, const Progress& progress) {
  return at_each(directions, "far field", progress, [&](Vec2 direction) {
    Complex sum;
    for (Source& source : sources_) {
      source.quadrature.far_field(direction, moments_);
      sum = std::inner_product(source.coefficients.begin(), source.coefficients.end(),
                               moments_.begin(), sum);
    }
    // Far away, Φ(x, y) ~ e^{iπ/4}/√(8πk) · e^{−ik x̂·y} · e^{ikr}/√r.
    return cis(pi / 4) / std::sqrt(8 * pi * k_) * sum;
  });
}

}  // namespace penumbra
