#include "judges.hpp"

#include <algorithm>
#include <array>

#include "draws.hpp"
#include "fields/circle_scene.hpp"
#include "math/hankel_ray.hpp"
#include "penumbra/solvers/measure.hpp"
#include "penumbra/solvers/response.hpp"
#include "penumbra/solvers/solve.hpp"
#include "scene/scene_locator.hpp"
#include "spaces/corner_grading.hpp"
#include "spaces/metal_corner.hpp"
#include "wall_rule.hpp"

namespace penumbra::sweep {
namespace {

/// The larger, where a NaN is infinite.
double worse(double a, double b) { return std::isnan(b) ? INFINITY : std::max(a, b); }

double largest_modulus(std::span<const Complex> values) {
  double largest = 0;
  for (const Complex value : values) largest = worse(largest, std::abs(value));
  return largest;
}

double relative_difference(std::vector<Complex> got, std::span<const Complex> want) {
  for (std::size_t j = 0; j < got.size(); ++j) got[j] -= want[j];
  return worse(0, largest_modulus(got) / largest_modulus(want));
}

/// The worse of the relative L² errors in u and in ∂u/∂ν, each over the walls where it is unknown.
RelativeErrors boundary_errors(const WallRule& rule, const WallRule::Values& got,
                               const WallRule::Values& want) {
  const Scene& scene = rule.scene();
  RelativeErrors worst;
  for (const auto trace : {&WallRule::Values::field, &WallRule::Values::current}) {
    RelativeErrors error;
    RelativeErrors size;
    for (std::size_t j = 0; j < rule.nodes().size(); ++j) {
      const WallRule::Node& node = rule.nodes()[j];
      const Body& body = scene.bodies()[node.body];
      const bool is_field = trace == &WallRule::Values::field;
      if (!(is_field ? body.wall.field_unknown : body.wall.current_unknown)) continue;
      if (node.corner_distance < core_radius(scene, body)) continue;
      const double weight = node.weight * std::min(1.0, scene.k() * node.corner_distance);
      const bool shadow =
          body.outline.closed() && scene.illumination().faces_away(node.position, node.normal);
      const auto add = [&](RelativeErrors& sums, Complex value) {
        sums.global += weight * std::norm(value);
        sums.shadow += shadow ? weight * std::norm(value) : 0;
      };
      add(error, (got.*trace)[j] - (want.*trace)[j]);
      add(size, (want.*trace)[j]);
    }
    if (size.global == 0) continue;
    const double global = std::sqrt(error.global / size.global);
    worst = {
        worse(worst.global, global),
        worse(worst.shadow, size.shadow == 0 ? global : std::sqrt(error.shadow / size.shadow))};
  }
  return worst;
}

/// A point that lies outside a medium, just behind one of its walls.
struct HiddenSource {
  std::size_t medium;
  Vec2 at;
};

std::vector<HiddenSource> hide_sources(const Scene& scene, const SceneLocator& locator,
                                       Draws& draw) {
  std::vector<HiddenSource> hidden;
  for (std::size_t b = 0; b < scene.bodies().size(); ++b) {
    const Body& body = scene.bodies()[b];
    if (!body.reached || !body.outline.closed()) continue;
    for (int j = 0; j < (body.inside ? 4 : 3); ++j) {
      const Place place = body.outline.place(draw.uniform(0, 6.28));
      if (body.buried[place.edge]) continue;
      const bool outward = body.inside && j % 2 == 1;
      const std::size_t medium = outward ? body.inside.value_or(0) : body.outside;
      const double side = outward ? 1 : -1;
      double depth =
          std::min(0.03 * body.outline.perimeter(), 2 / std::abs(scene.media()[medium].k));
      for (int halvings = 0; halvings < 12; ++halvings, depth /= 2) {
        const Vec2 x = body.outline.at(place).position + side * depth * body.outline.outward(place);
        const SceneLocator::Foot foot = locator.nearest(x);
        if (foot.body != b || side * foot.distance < depth / 2) continue;
        if (scene.ground() && x.y < scene.ground()->y + depth / 2) continue;
        hidden.push_back({medium, x});
        break;
      }
    }
  }
  return hidden;
}

/// A hidden source's field Φ is known, and regular in the medium. So by Green's identity,
/// u^inc + ∮ (u ∂Φ/∂ν − Φ ∂u/∂ν) over the medium's walls is 0 at the source. Returns that sum's
/// modulus, and the sum of its terms' moduli.
std::pair<double, double> green_sum(const WallRule& rule, const WallRule::Values& values,
                                    const HiddenSource& source) {
  const Scene& scene = rule.scene();
  const Medium& medium = scene.media()[source.medium];
  const HankelRay hankel_at(medium.k);
  const Mirror ground = medium.images.back().mirror.value_or(Mirror{0, 0});
  const std::array<Vec2, 2> places{source.at, medium.images.back().of_point(source.at)};
  Complex sum = source.medium == 0 ? scene.illumination().at(source.at).value : 0;
  double size = std::abs(sum);
  for (std::size_t j = 0; j < rule.nodes().size(); ++j) {
    const WallRule::Node& node = rule.nodes()[j];
    const Body& body = scene.bodies()[node.body];
    if (body.outside != source.medium && body.inside != source.medium) continue;
    const simd::Pack r{length(node.position - places[0]), length(node.position - places[1])};
    const simd::HankelPack h = hankel_at(r);
    Complex value;
    Complex slope;
    for (std::size_t lane = 0; lane < 2; ++lane) {
      const Complex strength(0, lane == 0 ? 0.25 : 0.25 * ground.sign);
      value += strength * Complex(h.h0.re[lane], h.h0.im[lane]);
      slope -= strength * medium.k * Complex(h.h1.re[lane], h.h1.im[lane]) *
               (dot(node.position - places[lane], node.normal) / r[lane]);
    }
    const Complex double_layer = values.field[j] * slope;
    const Complex single_layer =
        values.current[j] * value * medium.density / scene.media()[body.outside].density;
    sum += (body.outside == source.medium ? 1 : -1) * node.weight * (double_layer - single_layer);
    size += node.weight * (std::abs(double_layer) + std::abs(single_layer));
  }
  return {std::abs(sum), size};
}

/// The worst of those ratios. Behind a lossy layer the field can be below the rounding of that on
/// the other walls, so a size counts as at least 1e-9 of the largest.
std::optional<double> green_defect(const WallRule& rule, const WallRule::Values& values,
                                   std::span<const HiddenSource> hidden) {
  std::vector<std::pair<double, double>> sums;
  double largest = 0;
  for (const HiddenSource& source : hidden) {
    largest = worse(largest, sums.emplace_back(green_sum(rule, values, source)).second);
  }
  std::optional<double> worst;
  for (const auto& [sum, size] : sums)
    worst = worse(worst.value_or(0), sum / std::max(size, 1e-9 * largest));
  return worst;
}

/// Whether a current can be much more singular than 1/√r.
bool has_strong_corner(const Scene& scene, const Body& body) {
  const std::optional<Complex> ratio = negative_density_ratio(scene, body);
  for (std::size_t edge = 0; ratio && edge < body.buried.size(); ++edge) {
    const std::optional<CornerGrading> corner = corner_grading(scene, body, edge, false);
    if (corner && corner->exponent < 0.5) return true;
  }
  return false;
}

double extent(const WallRule& rule) {
  double radius = 0;
  for (const WallRule::Node& node : rule.nodes()) radius = std::max(radius, length(node.position));
  return radius;
}

/// Enough for the midpoint rule to integrate |u∞|² exactly.
std::vector<double> pattern_angles(const WallRule& rule) {
  const Scene& scene = rule.scene();
  const double size = scene.k() * (extent(rule) + std::abs(scene.ground().value_or(Mirror{}).y));
  const double count = std::ceil(2 * size + 12 * std::cbrt(size) + 40);
  std::vector<double> angles(static_cast<std::size_t>(count));
  for (std::size_t j = 0; j < angles.size(); ++j) {
    angles[j] = (scene.ground() ? 180 : 360) * (static_cast<double>(j) + 0.5) / count;
  }
  return angles;
}

/// Each term is a cross-section in the user's unit, times the squared amplitude.
double energy_defect(const Solution& solution, const WallRule& rule, const WallRule::Values& values,
                     std::span<const Complex> pattern) {
  const Scene& scene = rule.scene();
  const Problem& problem = solution.problem;
  double balance = 0;
  for (const Complex value : pattern) balance += std::norm(value);
  balance *= (problem.ground ? pi : two_pi) / static_cast<double>(pattern.size());
  double size = balance;
  const double unit = std::norm(scene.amplitude()) / problem.k;
  for (std::size_t j = 0; j < rule.nodes().size(); ++j) {
    if (scene.bodies()[rule.nodes()[j].body].outside != 0) continue;
    const Complex flux =
        unit * rule.nodes()[j].weight * std::conj(values.field[j]) * values.current[j];
    balance -= flux.imag();
    size += std::abs(flux);
  }
  for (const Source& source : problem.sources) {
    auto [angle, amplitude] = std::get<PlaneSource>(source);
    if (problem.ground) {
      // Only the reflected wave leaves with the scattered one.
      amplitude *= std::polar(1.0, 2 * problem.k * unit_vector_deg(angle).y * problem.ground->y) *
                   scene.ground().value_or(Mirror{}).sign;
      angle = -angle;
    }
    const double factor = 2 * std::sqrt(pi / problem.k);
    const Complex forward = far_field(solution, std::array{angle})[0];
    balance += factor * (Complex(1, 1) * std::conj(amplitude) * forward).real();
    size += factor * std::abs(amplitude) * largest_modulus(pattern);
  }
  return std::abs(balance) / size;
}

/// The total field at a point of the outermost medium, from a solve with one source there.
Complex reciprocal_field(const Problem& problem, const Scene& scene, Vec2 receiver) {
  Problem turned = problem;
  turned.sources = {PointSource{receiver}};
  if (turned.method == Method::nystrom) turned.method = Method::panels;
  const Solution solution = solve(turned);
  Complex field;
  for (const Emitter& plane : scene.sources()) {
    if (!plane.at)
      field += scene.amplitude() * plane.field(scene.frame().normalised(receiver)).value;
  }
  for (const Source& source : problem.sources) {
    if (const auto* point = std::get_if<PointSource>(&source)) {
      field += point->amplitude * near_field(solution, std::array{point->at})[0];
      continue;
    }
    // A unit source far away sends the plane wave e^{iπ/4}/√(8πk).
    const auto& plane = std::get<PlaneSource>(source);
    field += plane.amplitude * far_field(solution, std::array{plane.incidence_deg + 180})[0] *
             std::polar(std::sqrt(8 * pi * problem.k), -pi / 4);
  }
  return field;
}

/// In the user's frame: one in the outermost medium, and then on both sides of the walls.
std::vector<Vec2> receivers(const WallRule& rule, Draws& draw) {
  const Frame& frame = rule.scene().frame();
  std::vector<Vec2> points{frame.user(1.3 * extent(rule) * unit_vector_deg(draw.uniform(60, 120)))};
  while (points.size() < 40) {
    const WallRule::Node& node = rule.nodes()[draw.choice(static_cast<int>(rule.nodes().size()))];
    const double side = draw.chance(0.7) ? 1 : -1;
    points.push_back(frame.user(node.position + side * draw.log_uniform(1e-6, 3) * node.normal));
  }
  return points;
}

double reading_excess(const Solution& solution, const Solution& reference,
                      std::span<const Vec2> points) {
  const std::vector<ReceiverReading> got = receiver_readings(solution, points);
  const std::vector<ReceiverReading> want = receiver_readings(reference, points);
  double worst = 0;
  for (std::size_t j = 0; j < got.size(); ++j) {
    const double bound = std::pow(10, got[j].floor_db / 20) + std::pow(10, want[j].floor_db / 20);
    if (got[j].field != want[j].field)
      worst = worse(worst, std::abs(got[j].field - want[j].field) / bound);
  }
  return worst;
}

/// A solution that is far within its tolerance would be found again at a hundredth of that.
Solution finer_solution(const Solution& solution, const Scene& scene, double loosest) {
  Problem finer = solution.problem;
  finer.tolerance = std::max(
      1e-12, std::min({loosest, finer.tolerance / 100, solution.error_estimate.worst() / 3}));
  finer.method = Method::panels;
  if (has_series(scene)) finer.method = Method::series;
  return solve(finer);
}

}  // namespace

Findings judge(const Solution& solution, unsigned seed, bool with_reciprocity, double loosest) {
  const Problem& problem = solution.problem;
  const Scene scene(problem);
  const Solution reference = finer_solution(solution, scene, loosest);

  Draws draw(seed);
  const std::vector<HiddenSource> hidden = hide_sources(scene, SceneLocator(scene), draw);
  std::vector<Vec2> foci;
  foci.reserve(hidden.size());
  for (const HiddenSource& source : hidden) foci.push_back(source.at);
  const WallRule rule(scene, std::array{&solution, &reference}, foci);
  const WallRule::Values values = rule.read(solution);

  Findings findings;
  findings.boundary = boundary_errors(rule, values, rule.read(reference));
  findings.reference_error = reference.error_estimate.worst();
  const bool integrable =
      std::none_of(scene.bodies().begin(), scene.bodies().end(),
                   [&](const Body& body) { return has_strong_corner(scene, body); });
  if (integrable) findings.hidden_source = green_defect(rule, values, hidden);

  const std::vector<double> angles = pattern_angles(rule);
  const std::vector<Complex> pattern = far_field(solution, angles);
  const std::vector<Complex> exact = far_field(reference, angles);
  // A hard screen scatters nothing of a wave that runs along it.
  const bool invisible = largest_modulus(exact) < 1e-13;
  findings.far_field = invisible ? largest_modulus(pattern) : relative_difference(pattern, exact);
  if (scene.illumination().places().empty() && !invisible && integrable) {
    findings.energy = worse(0, energy_defect(solution, rule, values, pattern));
  }

  const std::vector<Vec2> points = receivers(rule, draw);
  const std::vector<Complex> field = near_field(solution, points);
  findings.near_field = relative_difference(field, near_field(reference, points));
  findings.reading = reading_excess(solution, reference, points);
  if (with_reciprocity) {
    const Complex difference = reciprocal_field(problem, scene, points[0]) - field[0];
    findings.reciprocity = worse(0, std::abs(difference) / largest_modulus(field));
  }
  return findings;
}

Findings judge_at_any_wavenumber(const Solution& solution, unsigned seed) {
  const Problem& problem = solution.problem;
  const Scene scene(problem);
  Problem finer = problem;
  Solution reference;
  // Near the limits of rounding, a more modest aim can end lower.
  for (const double gain : {4.0, 1.5}) {
    finer.tolerance = solution.error_estimate.worst() / gain;
    reference = solve(finer);
    if (reference.error_estimate.worst() < solution.error_estimate.worst()) break;
  }
  Findings findings;
  findings.reference_error = reference.error_estimate.worst();
  findings.boundary = measure_error(solution, reference);

  Draws draw(seed);
  std::vector<double> angles;
  std::vector<Vec2> points;
  for (int j = 0; j < 24; ++j) {
    angles.push_back(draw.uniform(0, 360));
    points.push_back(draw.uniform(2, 4) * unit_vector_deg(angles.back()));
  }
  for (const Source& source : problem.sources) {
    if (const auto* plane = std::get_if<PlaneSource>(&source))
      angles.push_back(plane->incidence_deg);
  }
  const std::vector<Complex> field = near_field(solution, points);
  findings.far_field =
      relative_difference(far_field(solution, angles), far_field(reference, angles));
  findings.near_field = relative_difference(field, near_field(reference, points));
  findings.reading = reading_excess(solution, reference, points);
  const Complex difference = reciprocal_field(problem, scene, points[0]) - field[0];
  findings.reciprocity = worse(0, std::abs(difference) / largest_modulus(field));
  return findings;
}

}  // namespace penumbra::sweep
