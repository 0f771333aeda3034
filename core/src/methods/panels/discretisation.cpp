#include "methods/panels/discretisation.hpp"

#include "fields/edge_values.hpp"
#include "spaces/corner_grading.hpp"

namespace penumbra {

Discretisation::Discretisation(const Scene& scene, const Space& mesh, double tolerance)
    : scene_(scene), mesh_(mesh), tolerance_(tolerance), walls_(wall_equations(scene)) {
  rules_.reserve(mesh.size());
  for (const Patch& patch : mesh) {
    rules_.emplace_back(scene, patch, tolerance);
    const Outline& outline = scene.bodies()[patch.obstacle].outline;
    const double angle = outline.interior_angle(patch.edge + (counts_back(patch) ? 1 : 0));
    // Empirical: the angle below which a tip is thin, and the weight that `rate` then has.
    thinness_.push_back(outline.closed() && angle < 0.5 ? 8 : 0);
    wall_of_.push_back(patch.obstacle);
    if (core_exponent(scene, patch)) {
      wall_of_.back() = walls_.size();
      walls_.push_back(walls_[patch.obstacle]);
      for (WallSide& side : walls_.back().sides) side.tests.assign(side.tests.size(), {});
    }
    first_.push_back(first_.back() + walls_[patch.obstacle].unknowns.size() * patch.size());
  }
}

std::vector<std::size_t> Discretisation::block_sizes() const {
  std::vector<std::size_t> sizes(panels());
  for (std::size_t panel = 0; panel < panels(); ++panel)
    sizes[panel] = first_[panel + 1] - first_[panel];
  return sizes;
}

Place Discretisation::place(std::size_t panel, std::size_t node) const {
  const Patch& patch = rule(panel).patch();
  return edge_place(patch, gauss_legendre(patch.degree + 1).nodes[node]);
}

std::vector<Complex> Discretisation::right_hand_side(const Illumination& illumination) const {
  std::vector<Complex> data(unknowns());
  for_each_unknown([&](std::size_t panel, std::size_t row, std::size_t node, std::size_t index) {
    const Site site = rule(panel).site(node);
    data[index] =
        wall(panel).data(row, rate(panel, node), illumination.at(site.at.position()), site.normal);
  });
  return data;
}

Expansion Discretisation::expansion(std::span<const Complex> x) const {
  Expansion result;
  result.coefficients.reserve(x.size());
  for (std::size_t panel = 0; panel < panels(); ++panel) {
    for (const Trace trace : wall(panel).unknowns) {
      result.space.push_back(rule(panel).patch());
      result.space.back().trace = trace;
      const std::vector<Complex> own = legendre_coefficients(x.first(rule(panel).size()));
      result.coefficients.insert(result.coefficients.end(), own.begin(), own.end());
      x = x.subspan(own.size());
    }
  }
  return result;
}

std::vector<Complex> Discretisation::sample(const Expansion& expansion) const {
  std::vector<Complex> x(unknowns());
  for (const Trace trace : {Trace::field, Trace::current}) {
    std::vector<WallPlace> places;
    for_each_unknown([&](std::size_t panel, std::size_t which, std::size_t node, std::size_t) {
      if (wall(panel).unknowns[which] != trace) return;
      places.push_back(
          {static_cast<std::size_t>(rule(panel).patch().obstacle), place(panel, node)});
    });
    const std::vector<Complex> values = edge_values(scene_, expansion, trace, places);
    const Complex* value = values.data();
    for_each_unknown(
        [&](std::size_t panel, std::size_t which, std::size_t node, std::size_t index) {
          if (wall(panel).unknowns[which] == trace)
            x[index] = *value++ / value_scale(panel, which, node);
        });
  }
  return x;
}

std::vector<Complex> Discretisation::gather(const Discretisation& finer,
                                            std::span<const Complex> y) const {
  std::vector<Complex> moments(unknowns());
  std::vector<double> legendre;
  std::size_t own = 0;
  for (std::size_t panel = 0; panel < finer.panels(); ++panel) {
    const PanelRule& part = finer.rule(panel);
    for (std::size_t node = 0; node < part.size(); ++node) {
      const Place at = finer.place(panel, node);
      own = patch_at(mesh_, own, part.patch().obstacle, at);
      legendre.resize(rule(own).size());
      legendre_values(edge_variable(rule(own).patch(), at), legendre);
      for (std::size_t row = 0; row < wall(own).unknowns.size(); ++row) {
        const Complex source =
            part.weight(node) * y[finer.first_[panel] + row * part.size() + node];
        for (std::size_t n = 0; n < legendre.size(); ++n)
          moments[first_[own] + row * legendre.size() + n] += legendre[n] * source;
      }
    }
  }
  std::vector<Complex> rows(unknowns());
  for_each_unknown([&](std::size_t panel, std::size_t, std::size_t node, std::size_t index) {
    const std::size_t size = rule(panel).size();
    const double* analysis = &legendre_analysis(static_cast<int>(size))[node];
    for (std::size_t n = 0; n < size; ++n)
      rows[index] += analysis[n * size] * moments[index - node + n];
    rows[index] /= rule(panel).weight(node);
  });
  return rows;
}

std::size_t count_unknowns(const Scene& scene, const Space& mesh) {
  std::size_t count = 0;
  for (const Patch& patch : mesh)
    count += (scene.bodies()[patch.obstacle].inside ? 2 : 1) * patch.size();
  return count;
}

}  // namespace penumbra
