#pragma once

#include <cstdint>
#include <optional>

#include "methods/panels/discretisation.hpp"
#include "multipole/fast_sum.hpp"

namespace penumbra {

/// For each panel, some panels in ascending order.
using PanelPairs = std::vector<std::vector<std::uint32_t>>;

void sort_unique(std::vector<std::uint32_t>& list);

/// The part of the operator that one medium's fast sum applies: its walls' nodes, and their images,
/// as point sources for all nodes that are not their neighbours.
class FarInteractions {
 public:
  /// `panels` are those that bound the medium, ascending. The discretisation must outlive this.
  FarInteractions(const Discretisation& space, std::size_t medium,
                  std::vector<std::uint32_t> panels, double precision, int products,
                  const Progress& progress);

  const HankelRay& wave() const { return wave_; }
  const std::vector<Image>& images() const { return space_.scene().media()[medium_].images; }

  /// Appends the pairs of panels between which the sum leaves out any pair of nodes.
  void add_omitted(PanelPairs& pairs) const;

  /// Says which nodes of one panel, or of its image, the sum carries to each node of another.
  class Coverage {
   public:
    Coverage(const FarInteractions& far, std::size_t target_panel, std::size_t source_panel,
             std::size_t image);
    /// A bit for each source node.
    std::uint64_t at(std::size_t target_node);

   private:
    const FastSum& sum_;
    std::size_t first_target_, first_source_, sources_;
    std::optional<std::uint32_t> leaf_;
    std::uint64_t bits_ = 0;
  };

  /// y += this part of the operator times x.
  void apply(std::span<const Complex> x, std::span<Complex> y);

 private:
  std::size_t first_node(std::size_t panel) const;

  const Discretisation& space_;
  std::size_t medium_;
  HankelRay wave_;
  std::vector<std::uint32_t> panels_;
  /// For each of `panels_`, and then the total.
  std::vector<std::size_t> first_node_{0};
  std::optional<FastSum> sum_;
  /// Those that no wall needs stay empty.
  std::vector<Complex> charges_, dipoles_, values_, derivatives_;
};

}  // namespace penumbra
