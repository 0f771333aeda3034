#include "fields/wave_powers.hpp"

#include <algorithm>

#include "fields/wave_field.hpp"
#include "math/gauss.hpp"
#include "math/hankel.hpp"
#include "math/levin.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {
namespace {

/// One patch's part of u, with the patch's ends in [0, 1].
struct FieldTerm {
  const Patch* patch;
  std::span<const Complex> coefficients;
  double from;
  double to;
};

/// ∫ a·conj(b) ds over an interval of their edge that both cover.
Complex beat_integral(const Scene& scene, const FieldTerm& a, const FieldTerm& b, double from,
                      double to) {
  constexpr int nodes = 48;
  const Edge& edge = edge_of(scene, *a.patch);
  // A graded patch meets only itself, and is integrated in its own variable.
  const Patch part = a.patch->power > 1 ? *a.patch : on_interval(Patch(), from, to);
  const QuadratureRule& rule = gauss_lobatto(nodes);
  std::array<Complex, nodes> amplitudes;
  std::array<double, nodes> phases;
  std::array<double, nodes> slopes;
  for (int j = 0; j < nodes; ++j) {
    const Place place = edge_place(part, rule.nodes[j]);
    const double ds = edge_slope(part, rule.nodes[j]);
    const EdgePhase first = edge_phase(scene, *a.patch, place.s);
    const EdgePhase second = edge_phase(scene, *b.patch, place.s);
    amplitudes[j] = legendre_sum(a.coefficients, edge_variable(*a.patch, place)) *
                    std::conj(legendre_sum(b.coefficients, edge_variable(*b.patch, place))) *
                    (ds * edge.at(place.s).speed());
    phases[j] = scene.k() * (first.value - second.value);
    slopes[j] = scene.k() * ds * (first.slope - second.slope);
  }
  const auto [least, most] = std::minmax_element(slopes.begin(), slopes.end());
  const double fastest = std::max(-*least, *most);
  Complex sum;
  if (fastest < 25) {
    for (int j = 0; j < nodes; ++j) sum += rule.weights[j] * amplitudes[j] * cis(phases[j]);
    return sum;
  }
  if (std::max(*least, -*most) < fastest / 2) {
    const double middle = (from + to) / 2;
    return beat_integral(scene, a, b, from, middle) + beat_integral(scene, a, b, middle, to);
  }
  std::array<simd::Pack, nodes / 2> packed;
  std::array<simd::ComplexPack, nodes / 2> weights;
  for (std::size_t p = 0; p < packed.size(); ++p) packed[p] = simd::load(&slopes[2 * p]);
  levin_rule(nodes).weights(packed, cis(phases.front()), cis(phases.back()), 1e-14, weights);
  for (int j = 0; j < nodes; ++j) sum += simd::lane(weights[j / 2], j % 2) * amplitudes[j];
  return sum;
}

}  // namespace

double wave_extinction(const Scene& scene, const Expansion& values) {
  const double k = scene.k();
  double sum = 0;
  WaveField field(scene, values, 1e-13);
  std::optional<WaveField> reversed;
  for (const Emitter& source : scene.sources()) {
    if (source.at) {
      // The integral is what the source reads of the field that the conjugate values radiate.
      if (!reversed) reversed.emplace(scene, values, 1e-13, Conjugate::yes);
      const Test test{source.monopole, source.dipole / k};
      sum -= (source.amplitude * (*reversed)(*source.at, source.direction, test)).imag() / k;
    } else {
      const Complex ahead = field.far({&source.direction, 1}).front();
      sum -= std::sqrt(8 * pi / k) * (cis(pi / 4) * std::conj(source.amplitude) * ahead).real();
    }
  }
  return sum;
}

double squared_field_norm(const Scene& scene, const Expansion& values) {
  std::vector<FieldTerm> terms;
  std::span<const Complex> rest = values.coefficients;
  for (const Patch& patch : values.space) {
    const double shift = counts_back(patch) ? 1 : 0;
    terms.push_back({&patch, rest.first(patch.size()), patch.begin + shift, patch.end + shift});
    rest = rest.subspan(patch.size());
  }
  double sum = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double from = std::max(terms[i].from, terms[j].from);
      const double to = std::min(terms[i].to, terms[j].to);
      if (terms[i].patch->edge != terms[j].patch->edge || from >= to) continue;
      sum += (i == j ? 1 : 2) * beat_integral(scene, terms[i], terms[j], from, to).real();
    }
  }
  return sum;
}

}  // namespace penumbra
