#include "methods/panels/bounce_correction.hpp"

#include <algorithm>
#include <numeric>

#include "math/parallel.hpp"

namespace penumbra {
namespace {

constexpr std::size_t tile_waves = 48;

}  // namespace

void BounceSystem::factor(std::span<const Complex> responses, const Progress& progress) {
  const std::size_t w = bodies_.waves();
  const std::size_t per_tile = tile_waves / w;
  for (std::size_t first = 0; first < bodies_.count(); first += per_tile) {
    tile_sizes_.push_back(w * std::min(per_tile, bodies_.count() - first));
  }
  const std::size_t tiles = tile_sizes_.size();
  std::vector<std::uint32_t> all(tiles);
  std::iota(all.begin(), all.end(), 0);
  BlockLu factors =
      BlockLu::plan(tile_sizes_, BlockPattern(tiles, all), INFINITY, INFINITY).value();
  translations_.resize(tiles * tiles);

  const auto fill_row = [&](std::size_t i) {
    for (std::size_t j = 0; j < tiles; ++j) {
      const std::size_t width = tile_sizes_[j];
      std::vector<Complex> g(tile_sizes_[i] * width);
      std::vector<Complex> system(g.size());
      for (std::size_t a = 0; a * w < tile_sizes_[i]; ++a) {
        for (std::size_t b = 0; b * w < width; ++b) {
          const std::vector<Complex> pair = bodies_.translation(i * per_tile + a, j * per_tile + b);
          const Complex* response = &responses[(j * per_tile + b) * w * w];
          for (std::size_t e = 0; e < pair.size(); ++e) {
            const std::size_t start = (a * w + e / w) * width + b * w;
            g[start + e % w] = pair[e];
            for (std::size_t n = 0; n < w; ++n)
              system[start + n] -= pair[e] * response[e % w * w + n];
          }
        }
      }
      for (std::size_t n = 0; i == j && n < width; ++n) system[n * width + n] += 1;
      factors.set(i, j, system);
      translations_[i * tiles + j] = SingleBlock(tile_sizes_[i], width, g);
    }
  };
  parallel_for(tiles, fill_row, [&](std::size_t done) {
    report(progress, "coupling the bodies", static_cast<double>(done) / static_cast<double>(tiles));
  });
  factors.factor(progress);
  factors_ = std::move(factors);
}

std::vector<Complex> BounceSystem::arriving(std::span<const Complex> leaving) const {
  const std::size_t tiles = tile_sizes_.size();
  const std::size_t full = tile_sizes_.front();
  std::vector<simd::ComplexPack> packed(tiles * tile_waves / 2);
  for (std::size_t n = 0; n < leaving.size(); ++n) {
    const std::size_t place = n / full * tile_waves + n % full;
    packed[place / 2].re[place % 2] = leaving[n].real();
    packed[place / 2].im[place % 2] = leaving[n].imag();
  }
  std::vector<Complex> waves(leaving.size());
  parallel_for(tiles, [&](std::size_t i) {
    std::array<simd::ComplexPack, tile_waves> sums{};
    for (std::size_t j = 0; j < tiles; ++j) {
      translations_[i * tiles + j].multiply_add(&packed[j * tile_waves / 2], sums.data());
    }
    for (std::size_t n = 0; n < tile_sizes_[i]; ++n) waves[i * full + n] = simd::sum(sums[n]);
  });
  factors_.value().solve(waves);
  return waves;
}

BounceCorrection::BounceCorrection(const Discretisation& space, const BlockLu& alone,
                                   BounceSystem& system, const Progress& progress)
    : system_(system),
      waves_(system.bodies().waves()),
      radiated_(waves_, std::vector<Complex>(space.unknowns())),
      responses_(radiated_) {
  const SmallBodies& bodies = system.bodies();
  space.for_each_unknown([&](std::size_t panel, std::size_t which, std::size_t node,
                             std::size_t i) {
    const PanelRule& rule = space.rule(panel);
    const WallEquation& wall = space.wall(panel);
    groups_.push_back(bodies.group(rule.patch().obstacle));
    const WallSide* outer = wall.side_in(0);
    if (groups_.back() == bodies.count() || outer == nullptr) return;
    const Site site = rule.site(node);
    const Layer& layer = outer->layers[which];
    const std::vector<FieldJet> jets = bodies.regular_waves(groups_.back(), site.at.position());
    for (std::size_t n = 0; n < waves_; ++n) {
      const Complex slope = jets[n].dx * site.normal.x + jets[n].dy * site.normal.y;
      radiated_[n][i] = rule.measure(wall.unknowns[which], node) *
                        (layer.charge * std::conj(jets[n].value) + layer.dipole * std::conj(slope));
      responses_[n][i] = wall.data(which, space.rate(panel, node), jets[n], site.normal);
    }
  });
  for (std::vector<Complex>& response : responses_) alone.solve(response);
  if (system.is_factored()) return;

  std::vector<Complex> matrices(bodies.count() * waves_ * waves_);
  for (std::size_t m = 0; m < waves_; ++m) {
    const std::vector<Complex> column = leaving(responses_[m]);
    for (std::size_t n = 0; n < column.size(); ++n) matrices[n * waves_ + m] = column[n];
  }
  system.factor(matrices, progress);
}

std::vector<Complex> BounceCorrection::leaving(std::span<const Complex> x) const {
  // With room for the group of all other walls, which radiates nothing here.
  std::vector<Complex> waves((system_.bodies().count() + 1) * waves_);
  for (std::size_t n = 0; n < waves_; ++n) {
    for (std::size_t i = 0; i < x.size(); ++i)
      waves[groups_[i] * waves_ + n] += radiated_[n][i] * x[i];
  }
  waves.resize(waves.size() - waves_);
  return waves;
}

void BounceCorrection::apply(std::span<Complex> x) const {
  std::vector<Complex> waves = system_.arriving(leaving(x));
  waves.resize(waves.size() + waves_);
  for (std::size_t n = 0; n < waves_; ++n) {
    for (std::size_t i = 0; i < x.size(); ++i)
      x[i] += responses_[n][i] * waves[groups_[i] * waves_ + n];
  }
}

}  // namespace penumbra
