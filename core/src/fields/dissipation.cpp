#include "fields/dissipation.hpp"

#include <algorithm>

#include "fields/edge_values.hpp"
#include "spaces/corner_grading.hpp"

namespace penumbra {
namespace {

/// So many of a panel's last terms stand for the error of the derivative along the wall.
constexpr int tail_terms = 2;
/// Keeps the estimate finite at a cusp, where ∫|∇u|² ds is not, and absorbs the rounding of angles.
constexpr double least_alpha = 1e-9;

/// ∂u/∂s in the direction of travel, from all terms of u or from their tails. It is written as a
/// current, whose basis already stands for a derivative by the local variable.
Expansion along_walls(const Expansion& values, bool tails) {
  Expansion slopes;
  std::span<const Complex> rest = values.coefficients;
  for (Patch patch : values.space) {
    const std::span<const Complex> own = rest.first(patch.size());
    rest = rest.subspan(patch.size());
    if (patch.trace != Trace::field) continue;
    patch.trace = Trace::current;
    patch.lead = 0;
    slopes.space.push_back(patch);
    slopes.coefficients.resize(slopes.coefficients.size() + own.size());
    const std::span<Complex> slope = std::span(slopes.coefficients).last(own.size());
    // P′ₙ = (2n − 1)Pₙ₋₁ + P′ₙ₋₂.
    std::array<Complex, 2> sums{};
    for (int n = patch.degree; n > 0; --n) {
      if (!tails || n > patch.degree - tail_terms) sums[n % 2] += own[n];
      slope[n - 1] = (2.0 * n - 1) * sums[n % 2];
    }
  }
  return slopes;
}

/// Where a wall stands on the ground: the least exponent of the corner that it makes with its
/// image. The grading there allows for any angle, and so does not tell.
std::optional<double> exponent_at_foot(const Scene& scene, const Body& body, std::size_t index,
                                       bool at_end) {
  const Edge& edge = body.outline.edges()[index];
  if (!scene.ground() || (at_end ? edge.end() : edge.start()).y != scene.ground()->y)
    return std::nullopt;
  if (body.inside && scene.media()[*body.inside].density == scene.media()[body.outside].density)
    return 1;
  const Vec2 tangent = at_end ? edge.end_tangent() : edge.start_tangent();
  const double lean = std::atan2(std::abs(tangent.x), std::abs(tangent.y));
  return pi / (pi + 2 * lean);
}

/// What the rule misses of ∫|∇u|² ds at a corner, over the term of the node nearest to it, and 0 at
/// the other nodes. In the graded variable the integrand is v^(α − 1), which a whole α makes exact.
std::vector<double> missed_at_corners(const Scene& scene, const WallRule& rule) {
  const std::vector<WallPlace>& places = rule.places;
  std::vector<double> missed(places.size());
  // The nodes of each half of an edge follow each other.
  for (std::size_t next = 0; next < places.size();) {
    std::size_t i = next;
    const std::size_t index = places[i].body;
    const std::size_t edge = places[i].place.edge;
    const bool at_end = places[i].place.s < 0;
    for (; next < places.size() && places[next].body == index && places[next].place.edge == edge &&
           (places[next].place.s < 0) == at_end;
         ++next) {
      if (std::abs(places[next].place.s) < std::abs(places[i].place.s)) i = next;
    }
    const Body& body = scene.bodies()[index];
    const std::optional<CornerGrading> corner = corner_grading(scene, body, edge, at_end);
    if (!corner) continue;
    const std::optional<double> at_foot = exponent_at_foot(scene, body, edge, at_end);
    const double exponent = at_foot.value_or(corner->exponent);
    // Under a steeper grading the derivative's error may be singular though the field is not.
    if (exponent > 1 - least_alpha && corner->power <= 2) continue;
    const double alpha = std::max(corner->power * (2 * exponent - 1), least_alpha);
    // Of a foot or a penetrable corner only the least exponent is known.
    const bool may_be_whole = !at_foot && !body.inside && alpha > 0.5;
    missed[i] = (may_be_whole ? std::abs(std::sin(pi * alpha)) : 1) * (1 + 1 / alpha);
  }
  return missed;
}

/// A node of a wall, as the medium on one side sees it. The normal points out of that medium.
struct Node {
  double weight;
  Vec2 position;
  Vec2 normal;
  Vec2 tangent;
  Complex field;
  Complex across;
  Complex along;
  /// The errors of the two derivatives.
  double across_noise;
  double along_noise;
  /// Of `missed_at_corners`.
  double missed;
};

/// The real and imaginary parts of ∮ conj(u) ∂u/∂n ds = ∫ |∇u|² − κ²|u|².
std::array<Power, 2> wall_flux(std::span<const Node> nodes, double field_noise) {
  Complex sum;
  double error = 0;
  for (const Node& node : nodes) {
    sum += node.weight * std::conj(node.field) * node.across;
    error += node.weight * (field_noise * (std::abs(node.across) + node.across_noise) +
                            node.across_noise * std::abs(node.field));
  }
  return {{{sum.real(), error}, {sum.imag(), error}}};
}

/// M = ∫|u|² over a medium with κ² = a + ib, by Rellich's identity about the centre of its disc:
///   2aM = ∮ x·n (|uₙ|² − |uₛ|² + a|u|²) + 2 x·τ Re(conj(uₛ) uₙ) + 2bq Im(conj(u) uₙ) ds + 2b² ∫
///   q|u|²,
/// for q = |x|²/2 − R²/4. The last term is left out. Within the radius R it is at most b²R²M/2. A
/// ground through the centre adds nothing.
Power squared_field(const Scene& scene, const Medium& medium, const Disc& disc,
                    std::span<const Node> nodes, double field_noise) {
  const double a = (medium.k * medium.k).real();
  const double b = (medium.k * medium.k).imag();
  const double rate = std::max(scene.k(), std::abs(medium.k));
  Power sum;
  for (const Node& node : nodes) {
    const Vec2 x = node.position - disc.centre;
    const double energy =
        std::norm(node.across) - std::norm(node.along) + a * std::norm(node.field);
    sum.value +=
        node.weight *
        (dot(x, node.normal) * energy +
         2 * dot(x, node.tangent) * (std::conj(node.along) * node.across).real() +
         b * (dot(x, x) - square(disc.radius) / 2) * (std::conj(node.field) * node.across).imag());
    const double size = std::sqrt(std::norm(node.across) + std::norm(node.along) +
                                  std::norm(medium.k * node.field));
    const double noise = node.across_noise + node.along_noise + rate * field_noise;
    sum.error +=
        node.weight * length(x) * (squared(size, noise).error + node.missed * square(size));
  }
  const Power found = 1 / (2 * a) * sum;
  const double omitted = square(b * disc.radius) / (4 * std::abs(a));
  if (!(omitted < 1)) return {0, INFINITY};
  return {found.value, (found.error + omitted * std::abs(found.value)) / (1 - omitted)};
}

/// −Im ∮ conj(u) ∂u/∂n ds ÷ density. The flux's imaginary part is −M Im κ², which for a weak loss
/// is the small difference of what enters and what leaves. A screen hides the values that M needs.
Power medium_loss(const Scene& scene, const Medium& medium, const Disc& disc,
                  std::span<const Node> nodes, double field_noise, bool holds_screen) {
  const std::array<Power, 2> flux = wall_flux(nodes, field_noise);
  const double damping = (medium.k * medium.k).imag();
  Power inflow = damping == 0 ? Power{} : -1 * flux[1];
  if (damping != 0 && !holds_screen)
    inflow = better_of(inflow, damping * squared_field(scene, medium, disc, nodes, field_noise));
  const Complex lightness = 1.0 / medium.density;
  return lightness.real() * inflow - lightness.imag() * flux[0];
}

}  // namespace

Power dissipated_power(const Scene& scene, const Current& current, const WallSizes& noise) {
  const auto& values = std::get<Expansion>(current);
  const WallRule rule = wall_rule(scene, std::array{&current});
  const std::vector<Complex> field = edge_values(scene, values, Trace::field, rule.places);
  const std::vector<Complex> flux = edge_values(scene, values, Trace::current, rule.places);
  const auto slopes = [&](bool tails) {
    return edge_values(scene, along_walls(values, tails), Trace::current, rule.places);
  };
  const std::vector<Complex> along = slopes(false);
  const std::vector<Complex> tails = slopes(true);
  const std::vector<double> missed = missed_at_corners(scene, rule);

  const std::vector<Medium>& media = scene.media();
  std::vector<std::vector<Node>> nodes(media.size());
  std::vector<bool> holds_screen(media.size());
  Power sum;
  for (std::size_t i = 0; i < field.size(); ++i) {
    const Body& body = scene.bodies()[rule.places[i].body];
    if (!body.outline.closed()) {
      holds_screen[body.outside] = true;
      continue;
    }
    const Complex admittance = body.wall.admittance;
    sum = sum - rule.weights[i] * (admittance / media[body.outside].density).imag() *
                    squared(std::abs(field[i]), noise.field);

    const CurvePoint point = body.outline.at(rule.places[i].place);
    const Vec2 right = point.normal();
    const auto add_side = [&](std::size_t index, double side) {
      if (!is_lossy(media[index])) return;
      const Complex ratio = side * media[index].density / media[body.outside].density;
      const double flux_noise =
          body.wall.current_unknown ? noise.current : std::abs(admittance) * noise.field;
      nodes[index].push_back({rule.weights[i], point.position,
                              side * body.outline.orientation() * right, Vec2{-right.y, right.x},
                              field[i], ratio * (flux[i] + admittance * field[i]), along[i],
                              std::abs(ratio) * flux_noise, std::abs(tails[i]), missed[i]});
    };
    add_side(body.outside, -1);
    if (body.inside) add_side(*body.inside, 1);
  }
  const std::vector<Disc> discs = medium_discs(scene, rule);
  for (std::size_t m = 0; m < media.size(); ++m) {
    if (!nodes[m].empty())
      sum = sum + medium_loss(scene, media[m], discs[m], nodes[m], noise.field, holds_screen[m]);
  }
  return 1 / scene.k() * sum;
}

}  // namespace penumbra
