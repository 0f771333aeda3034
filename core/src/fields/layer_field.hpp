#pragma once

#include <span>
#include <vector>

#include "geometry/point_box.hpp"
#include "operators/panel_rule.hpp"
#include "operators/wall_equation.hpp"
#include "penumbra/progress.hpp"

namespace penumbra {

/// What the walls radiate into one medium, with their images in the ground, from boundary values on
/// `edge` patches without a phase. The scene and the expansion must outlive it.
class LayerField {
 public:
  /// `precision` is relative to the boundary values.
  LayerField(const Scene& scene, const Expansion& values, std::size_t medium, double precision);

  /// At points of the medium, right up to its walls.
  std::vector<Complex> near(std::span<const Vec2> points, const Progress& progress = {}) const;
  /// u∞ in directions of unit length, for the outermost medium.
  std::vector<Complex> far(std::span<const Vec2> directions, const Progress& progress = {}) const;

 private:
  struct Source {
    PanelRule rule;
    Layer layer;
    std::span<const Complex> coefficients;
    /// The polynomial at the rule's nodes.
    std::vector<Complex> values;
  };

  void add_point_sources(const Image& image);
  /// What the point sources of one panel miss at a point close to it.
  Complex correction(const Source& source, PanelQuadrature& quadrature, const Site& site) const;
  void correct(std::span<const Vec2> points, std::span<Complex> field,
               const Progress& progress) const;

  const Scene& scene_;
  HankelRay wave_;
  const std::vector<Image>& images_;
  double precision_;
  std::vector<Source> sources_;
  std::vector<Vec2> positions_, normals_;
  std::vector<Complex> charges_, dipoles_;
};

}  // namespace penumbra
