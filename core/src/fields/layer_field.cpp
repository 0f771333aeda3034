#include "fields/layer_field.hpp"

#include <algorithm>
#include <map>

#include "math/hankel.hpp"
#include "math/parallel.hpp"
#include "multipole/fast_sum.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

/// A node this near to a point is left out of the sum, so that taking it out again cancels nothing.
constexpr double coincident = 1e-8;

}  // namespace

LayerField::LayerField(const Scene& scene, const Expansion& values, std::size_t medium,
                       double precision)
    : scene_(scene),
      wave_(scene.media()[medium].k),
      images_(scene.media()[medium].images),
      precision_(precision) {
  std::optional<WallEquation> wall;
  int obstacle = -1;
  std::span<const Complex> rest = values.coefficients;
  for (const Patch& patch : values.space) {
    const std::span<const Complex> own = rest.first(patch.size());
    rest = rest.subspan(patch.size());
    if (std::exchange(obstacle, patch.obstacle) != patch.obstacle || !wall)
      wall.emplace(scene, scene.bodies()[obstacle]);
    const WallSide* side = wall->side_in(medium);
    if (side == nullptr) continue;
    Source source{
        PanelRule(scene, patch, precision), side->layers[wall->index_of(patch.trace)], own, {}};
    for (const double u : gauss_legendre(patch.degree + 1).nodes)
      source.values.push_back(legendre_sum(own, u));
    sources_.push_back(std::move(source));
  }
  for (const Image& image : images_) add_point_sources(image);
  const auto vanishes = [](const std::vector<Complex>& list) {
    return std::all_of(list.begin(), list.end(), [](Complex value) { return value == 0.0; });
  };
  if (vanishes(dipoles_)) {
    dipoles_.clear();
    normals_.clear();
  } else if (vanishes(charges_)) {
    charges_.clear();
  }
}

void LayerField::add_point_sources(const Image& image) {
  const Patch* previous = nullptr;
  for (const Source& source : sources_) {
    // The two boundary values of a penetrable wall share their nodes.
    Patch twin = source.rule.patch();
    if (previous != nullptr) twin.trace = previous->trace;
    for (std::size_t j = 0; (previous == nullptr || twin != *previous) && j < twin.size(); ++j) {
      const Site site = image_of(source.rule.site(j), image);
      positions_.push_back(site.at.position());
      normals_.push_back(site.normal);
    }
    previous = &source.rule.patch();
    charges_.resize(positions_.size());
    dipoles_.resize(positions_.size());
    const std::size_t first = positions_.size() - twin.size();
    for (std::size_t j = 0; j < twin.size(); ++j) {
      const Complex strength =
          image.sign() * source.rule.measure(previous->trace, j) * source.values[j];
      charges_[first + j] += source.layer.charge * strength;
      dipoles_[first + j] += source.layer.dipole * strength;
    }
  }
}

std::vector<Complex> LayerField::near(std::span<const Vec2> points,
                                      const Progress& progress) const {
  std::vector<Complex> field = sum_field(wave_.k(), {positions_, normals_}, charges_, dipoles_,
                                         points, precision_, coincident, progress);
  correct(points, field, progress);
  return field;
}

void LayerField::correct(std::span<const Vec2> points, std::span<Complex> field,
                         const Progress& progress) const {
  std::vector<Bounds> boxes;
  for (const Source& source : sources_) boxes.push_back(source.rule.close_box());
  const BoxTree tree(boxes);
  constexpr std::size_t batch = 2048;
  const std::size_t batches = (points.size() + batch - 1) / batch;
  const auto correct_batch = [&](std::size_t b) {
    std::map<std::size_t, PanelQuadrature> quadratures;
    for (std::size_t i = b * batch; i < std::min(points.size(), (b + 1) * batch); ++i) {
      for (const Image& image : images_) {
        const Site site = image_of({{points[i], {}}, {}}, image);
        tree.for_each_overlap({site.at.anchor, site.at.anchor}, [&](std::size_t s) {
          const Source& source = sources_[s];
          if (!source.rule.is_close(site.at)) return;
          const auto entry =
              quadratures.try_emplace(s, scene_, source.rule.panel(), std::max(precision_, 1e-15))
                  .first;
          field[i] += image.sign() * correction(source, entry->second, site);
        });
      }
    }
  };
  parallel_for(batches, correct_batch, [&](std::size_t done) {
    report(progress, "evaluating the field at the walls",
           static_cast<double>(done) / static_cast<double>(batches));
  });
}

Complex LayerField::correction(const Source& source, PanelQuadrature& quadrature,
                               const Site& site) const {
  const Integrand integrand{{wave_.k(), {1, 0}, source.layer}, source.rule.patch().trace};
  std::array<Complex, limits::max_degree + 1> terms;
  Complex sum;
  quadrature.beside(site, wave_, {&integrand, 1}, terms);
  for (std::size_t n = 0; n < source.coefficients.size(); ++n)
    sum += terms[n] * source.coefficients[n];
  // The same rounded positions as the sum had.
  for (std::size_t j = 0; j < source.values.size(); j += 2) {
    const std::size_t next = std::min(j + 1, source.values.size() - 1);
    const std::array<Site, 2> y{source.rule.site(j), source.rule.site(next)};
    const std::array<Vec2, 2> d{y[0].at.position() - site.at.anchor,
                                y[1].at.position() - site.at.anchor};
    const PairGeometry pair(simd::Pack{d[0].x, d[1].x}, simd::Pack{d[0].y, d[1].y}, {},
                            simd::Pack{y[0].normal.x, y[1].normal.x},
                            simd::Pack{y[0].normal.y, y[1].normal.y});
    const simd::ComplexPack kernel = integrand.kernel(pair, wave_(pair.r));
    for (std::size_t node = j; node <= next; ++node) {
      if (pair.r[node - j] <= coincident) continue;
      sum -= simd::lane(kernel, node - j) * source.rule.measure(integrand.trace, node) *
             source.values[node];
    }
  }
  return sum;
}

std::vector<Complex> LayerField::far(std::span<const Vec2> directions,
                                     const Progress& progress) const {
  const double k = wave_.k().real();
  std::vector<Complex> pattern = sum_far_pattern(k, {positions_, normals_}, charges_, dipoles_,
                                                 directions, precision_, progress);
  // Far away, Φ(x, y) ~ e^{iπ/4}/√(8πk) · e^{−ik x̂·y} · e^{ikr}/√r.
  for (Complex& value : pattern) value *= cis(pi / 4) / std::sqrt(8 * pi * k);
  return pattern;
}

}  // namespace penumbra
