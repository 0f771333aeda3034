#include "spaces/panel_layout.hpp"

#include <algorithm>

#include "math/roots.hpp"
#include "spaces/metal_corner.hpp"
#include "spaces/singularities.hpp"

namespace penumbra {
namespace {

/// Which surface waves the first mesh resolves before they have shown themselves. Each costs
/// unknowns along the whole wall.
constexpr struct {
  /// Of its wavenumber K: |Im K|/Re K, and Re K over the wavenumber that the wall carries.
  double most_loss = 0.2;
  int most_ratio = 4;
  /// With less loss it can resonate unseen, up to an order that a source drives by less than 1e-21.
  double resonant_loss = 0.01;
  double unseen_orders = 40;
} guided_wave;

constexpr int fewest_nodes = 4;

/// The norm of the Legendre term of degree n in e^{iκu}, with κ half the radians.
double wave_error(int n, double radians) {
  const double kappa = radians / 2;
  double term = std::sqrt(2.0 * n + 1) * std::exp(-square(kappa) / (4 * n + 6));
  for (int j = 1; j <= n; ++j) term *= kappa / (2 * j + 1);
  return term;
}

/// The wavenumber of the wave that a flat wall of this kind guides, or 0 if it guides none.
Complex surface_wavenumber(const Scene& scene, const Body& body) {
  const Complex outer = scene.media()[body.outside].k;
  if (const std::optional<Complex> ratio = negative_density_ratio(scene, body)) {
    const Complex inner = scene.media()[*body.inside].k;
    const Complex squared = *ratio * *ratio;
    return std::sqrt((squared * outer * outer - inner * inner) / (squared - 1.0));
  }
  const Complex admittance = body.wall.admittance;
  return admittance.real() < 0 ? std::sqrt(std::norm(outer) + admittance * admittance) : 0;
}

/// Also that of a surface wave, as far as it is worth resolving.
double expected_wavenumber(const Scene& scene, const Body& body) {
  const double k = carried_wavenumber(scene, body);
  const Complex bound = surface_wavenumber(scene, body);
  const double loss = std::abs(bound.imag()) / bound.real();
  const double most = guided_wave.most_ratio * k +
                      (loss < guided_wave.resonant_loss
                           ? guided_wave.unseen_orders * two_pi / body.outline.perimeter()
                           : 0);
  return loss < guided_wave.most_loss && bound.real() < most ? std::max(k, bound.real()) : k;
}

class EdgeLayout {
 public:
  EdgeLayout(const Scene& scene, const Singularities& singularities, const Resolution& resolution,
             const Patch& whole, Space& mesh)
      : scene_(scene),
        singularities_(singularities),
        resolution_(resolution),
        body_(scene.bodies()[whole.obstacle]),
        edge_(body_.outline.edges()[whole.edge]),
        k_(expected_wavenumber(scene, body_)),
        whole_(whole),
        mesh_(mesh) {
    for (const bool at_end : {false, true}) {
      const std::optional<CornerGrading> corner = corner_grading(scene, body_, whole.edge, at_end);
      if (corner && ungraded_error(*corner) > resolution.aim) corners_[at_end] = *corner;
    }
  }

  void cover() {
    const std::vector<double> first = graded_breaks(false);
    const std::vector<double> last = graded_breaks(true);
    for (std::size_t j = 1; j < first.size(); ++j) add_graded(first[j - 1], first[j], false);
    if (first.back() + last.back() < 1) add_waves(first.back(), 1 - last.back());
    for (std::size_t j = last.size() - 1; j > 0; --j) add_graded(-last[j], 0 - last[j - 1], true);
  }

 private:
  /// What a plain panel would miss at a corner. In the field it is little where the corner is
  /// slight and the sides are short beside the wavelength, as on the many-sided outlines of files.
  double ungraded_error(const CornerGrading& corner) const {
    const double share = std::min(1.0, std::max(k_, 1.0) * edge_.length());
    const bool slight = corner.strength < 0.1 && share < 1 && !body_.wall.current_unknown;
    return corner.strength * (slight ? 0.01 * share * std::sqrt(share) : 1);
  }

  /// Distances from a corner in the edge's parameter, from 0. They are powers of two, so that both
  /// ends of the edge measure them alike. The grading is empirical: too little costs a pass of
  /// refinement, and too much unknowns.
  std::vector<double> graded_breaks(bool at_end) const {
    std::vector<double> breaks{0};
    const std::optional<CornerGrading>& corner = corners_[at_end];
    if (!corner) return breaks;
    const auto distance = [&](double s) { return length(edge_.offset(at_end ? -s : s)); };
    const bool slight = corner->strength < 0.3 || resolution_.aim > 1e-4;
    const double longest = std::min(resolution_.radians / (4 * corner->power * k_),
                                    (slight ? 4 : 1) * corner->neighbour);
    double s = slight ? 0.5 : 0.25;
    while (distance(s) > longest && s > 1e-12) s /= 2;
    // Two panels make a core, so that no equation is near the polynomial on the innermost.
    if (corner->core) s = core_reach(scene_, body_, whole_.edge, at_end) / 4;
    breaks.push_back(s);
    while (s < 0.25 && k_ * distance(s) < resolution_.radians / 3) {
      breaks.push_back(s = std::min(4 * s, 0.25));
    }
    return breaks;
  }

  void add_graded(double begin, double end, bool at_end) {
    Patch patch = on_interval(whole_, begin, end);
    if (touches(patch, at_end)) {
      patch.power = corners_[at_end]->power;
      patch.lead = corners_[at_end]->lead;
    }
    add(patch);
  }

  /// In parts of equal length.
  void add_waves(double begin, double end) {
    const double from = edge_.arc_length(begin);
    const double span = edge_.arc_length(end) - from;
    const int count = static_cast<int>(k_ * span / resolution_.radians) + 1;
    for (int j = 1; j <= count; ++j) {
      // Rounded, so that it is the same number counted from either end.
      const double next = j == count ? end : (edge_.parameter_at(from + span * j / count) + 2) - 2;
      add(on_interval(whole_, begin, next));
      begin = next;
    }
  }

  void add(const Patch& patch) {
    Space parts;
    append_regular(scene_, patch, parts);
    for (Patch& part : parts) {
      const Panel panel(scene_, part);
      const int nodes = nodes_for(panel);
      if (nodes > resolution_.nodes + 2 && part.end - part.begin > narrowest_panel) {
        for (const Patch& half : cut_patch(part, 0.5)) add(half);
      } else {
        part.degree = std::min(nodes, resolution_.nodes + 2) - 1;
        mesh_.push_back(part);
      }
    }
  }

  /// For a singularity of this strength, whose Legendre coefficients fall like ρ⁻ⁿ.
  double singular_nodes(const Panel& panel, const Anchored& at, double strength) const {
    const double reach = std::max(ellipse_reach(panel.preimage(at)), 1.0001);
    return std::log(strength / resolution_.aim) / std::acosh(reach);
  }

  /// The constants are empirical. Too few nodes cost a pass of refinement, and never accuracy.
  int nodes_for(const Panel& panel) const {
    const Patch& patch = panel.patch();
    const double radians = k_ * (panel.length() + (panel.is_tip() ? 2 : 0) * panel.max_speed());
    double nodes = resolution_.nodes_for(std::hypot(radians, 2.5 * panel.bend()));
    const double share = std::min(1.0, std::max(k_, 1.0) * panel.length());
    for (const bool at_end : {false, true}) {
      const std::optional<CornerGrading>& corner = corners_[at_end];
      if (!corner) continue;
      const double strength = corner->strength * std::pow(share, std::min(corner->exponent, 0.5));
      if (corner->core && counts_back(patch) == at_end && core_exponent(scene_, patch)) {
        // No tail shows a core's error, so it has two nodes more than a ratio of 4 needs.
        const double needed = std::log(strength / resolution_.aim) + std::abs(corner->core->imag());
        return std::clamp(static_cast<int>(needed / std::log(3)) + 3, 6, resolution_.nodes + 2);
      }
      if (panel.is_tip() && touches(patch, at_end)) {
        nodes =
            std::max({nodes, 3.0 + patch.power, 3 + 0.75 * std::log(strength / resolution_.aim)});
      } else {
        const Anchored at{at_end ? edge_.end() : edge_.start(), {}};
        nodes = std::max(nodes, singular_nodes(panel, at, 0.3 * strength));
      }
    }
    for (const Singularity& point : singularities_.near(panel)) {
      if (point.at == edge_.start() || point.at == edge_.end()) continue;
      const double strength = point.strength * std::pow(share, point.exponent);
      nodes = std::max(nodes, singular_nodes(panel, {point.at, {}}, strength));
    }
    return static_cast<int>(std::ceil(nodes));
  }

  const Scene& scene_;
  const Singularities& singularities_;
  const Resolution& resolution_;
  const Body& body_;
  const Edge& edge_;
  double k_;
  Patch whole_;
  Space& mesh_;
  std::array<std::optional<CornerGrading>, 2> corners_;
};

}  // namespace

// The nodes are empirical. More of them take fewer unknowns a wavelength, but make the blocks
// between neighbours larger.
Resolution::Resolution(double aim)
    : aim(aim),
      nodes(std::clamp(static_cast<int>(5.7 - 2.4 * std::log10(aim)), 12, 30)),
      radians(find_root([&](double x) { return wave_error(nodes, x) - aim / 5; }, 0, 1.3 * nodes)) {
}

int Resolution::nodes_for(double length) const {
  int n = std::max(fewest_nodes, static_cast<int>(length / 1.4));
  while (n < 2 * nodes && wave_error(n, length) > aim / 4) ++n;
  return n;
}

Space panel_layout(const Scene& scene, const Resolution& resolution) {
  const Singularities singularities(scene);
  Space mesh;
  Patch whole;
  whole.coordinate = Coordinate::edge;
  whole.phase = Phase::none;
  for (const Body& body : scene.bodies()) {
    for (std::size_t edge = 0; body.reached && edge < body.buried.size(); ++edge) {
      whole.edge = static_cast<int>(edge);
      if (!body.buried[edge]) EdgeLayout(scene, singularities, resolution, whole, mesh).cover();
    }
    ++whole.obstacle;
  }
  return mesh;
}

double wave_unknowns(const Scene& scene, const Resolution& resolution) {
  double radians = 0;
  for (const Body& body : scene.bodies()) {
    const double rate = (body.inside ? 2 : 1) * expected_wavenumber(scene, body);
    for (std::size_t edge = 0; body.reached && edge < body.buried.size(); ++edge) {
      if (!body.buried[edge]) radians += rate * body.outline.edges()[edge].length();
    }
  }
  return radians / resolution.radians * resolution.nodes;
}

}  // namespace penumbra
