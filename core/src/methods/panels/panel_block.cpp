#include "methods/panels/panel_block.hpp"

#include <array>

#include "methods/panels/corner_core.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

/// Up to two rows by two columns of integrands, each with an entry for every source node.
using EntryRows = std::array<Complex, 4 * (limits::max_degree + std::size_t{1})>;

class BlockFiller {
 public:
  BlockFiller(const Discretisation& space, std::size_t target, std::size_t source, bool wants_whole,
              PanelBlock& block)
      : space_(space),
        target_(target),
        source_(source),
        targets_(space.rule(target)),
        sources_(space.rule(source)),
        columns_(space.wall(source).unknowns.size()),
        wants_whole_(wants_whole),
        block_(block) {
    const std::size_t entries =
        space.wall(target).unknowns.size() * targets_.size() * columns_ * sources_.size();
    block.whole.assign(entries, 0);
    block.rest.assign(entries, 0);
  }

  void add_jump() {
    const WallEquation& wall = space_.wall(target_);
    for (std::size_t i = 0; i < columns_ * columns_; ++i) {
      for (std::size_t node = 0; node < targets_.size(); ++node) {
        const Complex entry = wall.jump(i / columns_, i % columns_, space_.rate(target_, node)) *
                              space_.value_scale(target_, i % columns_, node);
        block_.whole[start(i, node) + node] += entry;
        block_.rest[start(i, node) + node] += entry;
      }
    }
  }

  /// An image's field at a target is the source's own field at the target's image.
  void add_layers(const FarInteractions& far, const WallSide& tested, const WallSide& radiating,
                  std::size_t image) {
    const double sign = -far.images()[image].sign();
    std::array<Integrand, 4> list;
    // Where each side has a row of its own, the other row takes nothing from this medium.
    const std::size_t first_row = tested.tests.front().is_zero() ? 1 : 0;
    const std::size_t rows =
        tested.tests.size() - first_row - (tested.tests.back().is_zero() ? 1 : 0);
    const std::span<Integrand> integrands(list.data(), rows * columns_);
    const auto set_integrands = [&](double rate) {
      for (std::size_t i = 0; i < integrands.size(); ++i) {
        const Layer& layer = radiating.layers[i % columns_];
        const Test test = space_.wall(target_).test(tested, first_row + i / columns_, rate);
        integrands[i] = {{far.wave().k(), test, {sign * layer.dipole, sign * layer.charge}},
                         space_.wall(source_).unknowns[i % columns_]};
      }
    };
    set_integrands(0);
    FarInteractions::Coverage coverage(far, target_, source_, image);
    const std::size_t n = sources_.size();
    const std::uint64_t all = (std::uint64_t{1} << n) - 1;
    const bool is_own = target_ == source_ && image == 0;
    for (std::size_t node = 0; node < targets_.size(); ++node) {
      const Site site = image_of(targets_.site(node), far.images()[image]);
      const std::uint64_t covered = coverage.at(node);
      const bool close = is_own || sources_.is_close(site.at);
      if (!close && covered == all && !wants_whole_) continue;
      if (const double rate = space_.rate(target_, node); rate != 0) set_integrands(rate);
      if (!close || covered != 0) sources_.weigh(site, far.wave(), integrands, points_);
      if (close)
        integrate(site, is_own ? std::optional(node) : std::nullopt, far.wave(), integrands);
      const EntryRows& exact = close ? integrals_ : points_;
      for (std::size_t i = 0; i < integrands.size(); ++i) {
        const std::size_t first = start(first_row * columns_ + i, node);
        for (std::size_t j = 0; j < n; ++j) {
          const Complex entry = exact[i * n + j];
          block_.whole[first + j] += entry;
          block_.rest[first + j] += (covered >> j & 1) != 0 ? entry - points_[i * n + j] : entry;
        }
      }
    }
  }

 private:
  /// Where the entries of one integrand at one target node begin.
  std::size_t start(std::size_t integrand, std::size_t node) const {
    const std::size_t row = integrand / columns_ * targets_.size() + node;
    return (row * columns_ + integrand % columns_) * sources_.size();
  }

  /// Against the Lagrange polynomials of the source's nodes.
  void integrate(const Site& site, std::optional<std::size_t> own_node, const HankelRay& wave,
                 std::span<const Integrand> integrands) {
    const std::size_t n = sources_.size();
    if (!quadrature_) {
      // Close integrals of T are large and cancel, so they need more digits than the rest.
      quadrature_.emplace(space_.scene(), sources_.panel(),
                          std::max(1e-15, 0.03 * space_.tolerance()));
      gauss_ = &gauss_legendre(static_cast<int>(n));
      analysis_ = legendre_analysis(static_cast<int>(n)).data();
    }
    if (own_node) {
      quadrature_->on(gauss_->nodes[*own_node], wave, integrands, moments_);
    } else {
      quadrature_->beside(site, wave, integrands, moments_);
    }
    for (std::size_t i = 0; i < integrands.size(); ++i) {
      Complex* entries = &integrals_[i * n];
      std::fill_n(entries, n, Complex());
      for (std::size_t m = 0; m < n; ++m) {
        const Complex moment = moments_[i * n + m];
        for (std::size_t j = 0; j < n; ++j) entries[j] += analysis_[m * n + j] * moment;
      }
    }
  }

  const Discretisation& space_;
  std::size_t target_, source_;
  const PanelRule& targets_;
  const PanelRule& sources_;
  std::size_t columns_;
  bool wants_whole_;
  PanelBlock& block_;
  std::optional<PanelQuadrature> quadrature_;
  const QuadratureRule* gauss_ = nullptr;
  const double* analysis_ = nullptr;
  EntryRows points_, moments_, integrals_;
};

}  // namespace

void fill_block(const Discretisation& space, std::span<const std::optional<FarInteractions>> far,
                std::size_t target, std::size_t source, bool wants_whole, PanelBlock& block) {
  BlockFiller filler(space, target, source, wants_whole, block);
  if (space.in_core(target)) {
    add_core_rows(space, target, source, block.whole);
    block.rest = block.whole;
    return;
  }
  if (target == source) filler.add_jump();
  for (const WallSide& tested : space.wall(target).sides) {
    const WallSide* radiating = space.wall(source).side_in(tested.medium);
    const std::optional<FarInteractions>& medium = far[tested.medium];
    if (radiating == nullptr || !medium) continue;
    for (std::size_t image = 0; image < medium->images().size(); ++image)
      filler.add_layers(*medium, tested, *radiating, image);
  }
}

}  // namespace penumbra
