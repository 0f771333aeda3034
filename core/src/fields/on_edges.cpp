#include "fields/on_edges.hpp"

#include <algorithm>
#include <numeric>

#include "fields/boundary_values.hpp"
#include "fields/nodal_current.hpp"
#include "math/gauss.hpp"
#include "math/long_vectors.hpp"
#include "spaces/panel.hpp"
#include "spaces/patch.hpp"

namespace penumbra {
namespace {

/// A patch that ends within this of the start of the outline ends exactly there.
constexpr double least_overhang = 1e-13;
/// For a patch that is no polynomial in t. A lower one needs more pieces, and a higher one makes
/// each dearer to integrate.
constexpr int converted_degree = 21;
/// No piece is cut that is a smaller share of its patch.
constexpr double least_piece = 1e-4;

/// One patch of a smooth soft obstacle.
struct SmoothTerm {
  const Scene& scene;
  const Patch& patch;
  std::span<const Complex> coefficients;
  double precision;
  /// The curve's parameter for each unit of the edge's.
  double turn = two_pi * scene.frame().orientation;

  bool is_polynomial() const {
    return patch.coordinate == Coordinate::parameter && patch.basis == Basis::legendre &&
           patch.growth == 0 && patch.window == Window{};
  }

  /// η·|γ′| without the phase.
  Complex amplitude(double t) const {
    if (is_polynomial()) return legendre_sum(coefficients, local_variable_at(patch, t));
    const double coordinate =
        patch.coordinate == Coordinate::parameter ? t : scene.simple()->curve().arc_length(t);
    const double u = local_variable_at(patch, std::clamp(coordinate, patch.begin, patch.end));
    const PatchPoint point = patch_point(*scene.simple(), patch, u);
    std::vector<Complex> basis(patch.size());
    local_basis(patch, u, basis);
    return point.envelope * point.curve.speed() *
           std::inner_product(basis.begin(), basis.end(), coefficients.begin(), Complex());
  }

  /// Adds the part between two values of the edge's parameter, on one lap round the outline.
  void add_piece(int lap, double from, double to, Expansion& result) const {
    Patch part;
    part.name = patch.name;
    part.coordinate = Coordinate::edge;
    part.phase = turn > 0 ? patch.phase : reversed(patch.phase);
    part.degree = is_polynomial() ? patch.degree : converted_degree;
    part = on_interval(part, from, to);
    // Arc length starts again with each lap.
    const int sign = part.phase == Phase::forward ? 1 : (part.phase == Phase::backward ? -1 : 0);
    const Complex factor = pi * (to - from) * cis(scene.k() * two_pi * sign * lap);
    std::vector<Complex> terms;
    for (const double u : gauss_legendre(part.degree + 1).nodes)
      terms.push_back(
          factor * amplitude(turn * (lap + (counts_back(part) ? 1 : 0) + edge_place(part, u).s)));
    terms = legendre_coefficients(terms);

    const double whole = (patch.end - patch.begin) / two_pi;
    const bool resolved =
        is_polynomial() || euclidean_norm(std::span(terms).last(2)) <=
                               precision * pi * whole * euclidean_norm(coefficients);
    if (to - from > least_piece * whole &&
        !(resolved && (part.phase != Phase::none || Panel(scene, part).is_regular()))) {
      add_piece(lap, from, (from + to) / 2, result);
      return add_piece(lap, (from + to) / 2, to, result);
    }
    result.coefficients.insert(result.coefficients.end(), terms.begin(), terms.end());
    result.space.push_back(std::move(part));
  }

  void add_to(Expansion& result) const {
    const auto end = [&](double coordinate) {
      return (patch.coordinate == Coordinate::parameter
                  ? coordinate
                  : scene.simple()->curve().parameter_at(coordinate)) /
             turn;
    };
    const double first = end(turn > 0 ? patch.begin : patch.end);
    const double last = end(turn > 0 ? patch.end : patch.begin);
    for (int lap = static_cast<int>(std::floor(first + least_overhang));
         lap < last - least_overhang; ++lap)
      add_piece(lap, first - lap < least_overhang ? 0 : first - lap,
                last - lap > 1 - least_overhang ? 1 : last - lap, result);
  }
};

}  // namespace

Expansion to_edges(const Scene& scene, const Current& current, double precision) {
  if (const auto* nodal = std::get_if<NodalCurrent>(&current))
    return to_edges(scene, to_expansion(*nodal));
  const auto& given = std::get<Expansion>(current);
  if (on_edges(current) != nullptr) return given;
  Expansion result;
  std::span<const Complex> rest = given.coefficients;
  for (const Patch& patch : given.space) {
    SmoothTerm{scene, patch, rest.first(patch.size()), precision}.add_to(result);
    rest = rest.subspan(patch.size());
  }
  return result;
}

}  // namespace penumbra
