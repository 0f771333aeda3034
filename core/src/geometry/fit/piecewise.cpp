#include "geometry/fit/piecewise.hpp"

#include <algorithm>
#include <array>

#include "geometry/fit/noise.hpp"
#include "geometry/fit/stretch_fit.hpp"
#include "geometry/plane.hpp"
#include "geometry/shape_edges.hpp"
#include "geometry/survey.hpp"
#include "penumbra/limits.hpp"

namespace penumbra::fitting {
namespace {

/// The same polynomial for u from `from` to `to`.
std::vector<Vec2> restricted(const ArcFit& arc, double from, double to) {
  std::vector<Vec2> values;
  for (const double u : chebyshev_nodes(static_cast<int>(arc.terms.size()))) {
    values.push_back(arc.at(from + (to - from) * (1 + u) / 2).position);
  }
  return chebyshev_series(values);
}

/// Moves a piece by up to `shift` near one end, but neither its ends nor its other tangent.
void bend_end(ArcFit& arc, double end, Vec2 shift) {
  const int power = std::max(static_cast<int>(arc.terms.size()) - 2, 12);
  std::vector<Vec2> values;
  for (const double u : chebyshev_nodes(power + 2)) {
    const double s = (1 - end * u) / 2;
    values.push_back(arc.at(u).position +
                     (std::exp(1) * power * s * std::pow(1 - s, power)) * shift);
  }
  arc.terms = chebyshev_series(values);
}

class PieceFitter {
 public:
  PieceFitter(const PointList& outline, std::span<const Vec2> given, std::vector<Break> breaks,
              double noise)
      : outline_(outline), given_(given), noise_(noise) {
    if (breaks.empty()) breaks.push_back({0, false});
    const std::size_t n = outline.points.size();
    start_ = breaks.front().point;
    for (std::size_t i = 0; i <= n; ++i) lap_.push_back(outline.points[(start_ + i) % n]);
    for (Break& each : breaks) each.point -= start_;
    breaks.push_back({n, breaks.front().corner});
    // Where a corner comes every few points throughout, curves between them would show nothing.
    const bool is_rough = n > 2000 && breaks.size() > n / 8;
    pieces_ = is_rough ? polygon_between(0, n, 0) : fit_stretches(lap_, breaks, noise);
    for (int doublings = 0; pieces_.size() > limits::max_corners; ++doublings) {
      pieces_ = polygon_between(0, n, std::ldexp(noise, doublings));
    }
  }

  OutlineFit finish() {
    std::optional<Vec2> crossing;
    // Each round checks the whole outline again.
    const int rounds = pieces_.size() < 1000 ? 24 : 2;
    for (int round = 0; (crossing = find_crossing()) && round < rounds; ++round) {
      const double shift = std::ldexp(std::max(noise_, 1e-7), round % 12 - 1);
      if (round >= 12 || shift > 30 * noise_ + 1e-4 || !open_cusp(*crossing, shift)) {
        if (!straighten(*crossing)) break;
      }
    }
    for (const double distance : {noise_, 6 * noise_, 15 * noise_, 0.0}) {
      if (!crossing) break;
      pieces_ = polygon_between(0, lap_.size() - 1, distance);
      crossing = find_crossing();
    }
    if (crossing) {
      const std::size_t point = (start_ + nearest_point(*crossing)) % outline_.points.size();
      refuse_outline("the outline crosses or touches itself near " + outline_.describe(point) +
                         ". Give the points of one obstacle, in order round it.",
                     {.place = outline_.place(point)});
    }
    OutlineFit fit;
    fit.shape = shape();
    for (const FittedPiece& piece : pieces_) {
      for (std::size_t i = 1; i < piece.arc.distances.size(); ++i) {
        fit.max_distance = std::max(fit.max_distance, outline_.size * piece.arc.distances[i]);
        fit.rms_distance += square(piece.arc.distances[i]);
      }
    }
    fit.rms_distance =
        outline_.size * std::sqrt(fit.rms_distance / static_cast<double>(outline_.points.size()));
    return fit;
  }

 private:
  /// In the user's unit, from the user's first point.
  Shape shape() const {
    Shape shape;
    const auto add = [&](const std::vector<Vec2>& terms, std::size_t point) {
      // A vertex at one of the points has the very coordinates that the user gave.
      const Vec2 start = chebyshev_point(terms, -1).position;
      const std::size_t origin = outline_.origins[(start_ + point) % outline_.points.size()];
      shape.vertices.push_back(length(start - lap_[point]) < 1e-13
                                   ? given_[origin]
                                   : outline_.centre + outline_.size * start);
      shape.pieces.push_back({chebyshev_quotient(chebyshev_quotient(terms, -1), 1)});
      for (Vec2& term : shape.pieces.back().bulge) term = -4 * outline_.size * term;
    };
    const std::size_t origin = (outline_.points.size() - start_) % outline_.points.size();
    std::ptrdiff_t first = 0;
    for (const FittedPiece& piece : pieces_) {
      const bool holds = piece.first <= origin && origin < piece.last;
      const double u =
          holds && origin > piece.first ? piece.arc.parameters[origin - piece.first] : -1;
      const bool cuts = std::abs(u) < 1 - 1e-5;
      if (cuts) add(restricted(piece.arc, -1, u), piece.first);
      if (holds)
        first = static_cast<std::ptrdiff_t>(shape.vertices.size()) + (!cuts && u > 0 ? 1 : 0);
      add(cuts ? restricted(piece.arc, u, 1) : piece.arc.terms, cuts ? origin : piece.first);
    }
    std::rotate(shape.vertices.begin(), shape.vertices.begin() + first, shape.vertices.end());
    std::rotate(shape.pieces.begin(), shape.pieces.begin() + first, shape.pieces.end());
    const auto is_straight = [](const ShapePiece& piece) { return piece.bulge.empty(); };
    if (std::all_of(shape.pieces.begin(), shape.pieces.end(), is_straight)) shape.pieces.clear();
    return shape;
  }

  std::optional<Vec2> find_crossing() const {
    ShapeEdges edges = edges_of(shape());
    const std::array outlines{Outline(std::move(edges.edges), true, edges.orientation)};
    // A little wider than in a scene, so that the shape passes there however it is placed.
    const Closeness closeness{4e-9, 2e-14 + 1e-15 * length(edges.origin) / edges.unit};
    const std::optional<Contact> contact = survey(outlines, closeness).contact;
    if (!contact) return std::nullopt;
    return (1 / outline_.size) * (edges.origin - outline_.centre + edges.unit * contact->where);
  }

  std::size_t nearest_point(Vec2 x) const {
    const auto nearest = std::min_element(lap_.begin(), lap_.end() - 1, [&](Vec2 a, Vec2 b) {
      return dot(a - x, a - x) < dot(b - x, b - x);
    });
    return static_cast<std::size_t>(nearest - lap_.begin());
  }

  std::span<const Vec2> points_of(const FittedPiece& piece) const {
    return std::span(lap_).subspan(piece.first, piece.last - piece.first + 1);
  }

  /// Near a cusp the two sides are closer than the noise, and may cross. Eases them apart.
  bool open_cusp(Vec2 crossing, double shift) {
    const std::size_t n = outline_.points.size();
    for (std::size_t j = 0; j < pieces_.size(); ++j) {
      FittedPiece& in = pieces_[(j + pieces_.size() - 1) % pieces_.size()];
      FittedPiece& out = pieces_[j];
      const CurvePoint tip = out.arc.at(-1);
      const Vec2 along = unit(tip.velocity);
      if (length(tip.position - crossing) > 0.1 || dot(along, unit(in.arc.at(1).velocity)) > -0.9)
        continue;
      const auto away = [&](std::size_t step) {
        std::size_t i = out.first;
        for (std::size_t count = 0; count < n / 2 && length(lap_[i] - tip.position) < 0.15; ++count)
          i = (i + step) % n;
        return lap_[i] - tip.position;
      };
      const Vec2 side = std::copysign(shift, cross(away(n - 1), away(1))) * Vec2{-along.y, along.x};
      bend_end(out.arc, -1, side);
      bend_end(in.arc, 1, -1 * side);
      for (FittedPiece* piece : {&in, &out}) piece->arc.project(points_of(*piece));
      return true;
    }
    return false;
  }

  std::vector<FittedPiece> polygon_between(std::size_t first, std::size_t last,
                                           double distance) const {
    const std::vector<std::size_t> kept =
        simplified(std::span(lap_).subspan(first, last - first + 1), distance);
    std::vector<FittedPiece> sides;
    for (std::size_t j = 0; j + 1 < kept.size(); ++j) {
      sides.push_back(straight_piece(lap_, first + kept[j], first + kept[j + 1]));
    }
    return sides;
  }

  /// Replaces the curved piece that is nearest to x by the polygon through its points.
  bool straighten(Vec2 x) {
    auto nearest = pieces_.end();
    double least = INFINITY;
    for (auto piece = pieces_.begin(); piece != pieces_.end(); ++piece) {
      for (std::size_t i = piece->first; piece->arc.terms.size() > 2 && i < piece->last; ++i) {
        const double distance = segment_distance(lap_[i], lap_[i + 1], x);
        if (distance >= least) continue;
        least = distance;
        nearest = piece;
      }
    }
    if (nearest == pieces_.end()) return false;
    const std::vector<FittedPiece> sides =
        polygon_between(nearest->first, nearest->last, 3 * noise_);
    pieces_.insert(pieces_.erase(nearest), sides.begin(), sides.end());
    return true;
  }

  const PointList& outline_;
  std::span<const Vec2> given_;
  double noise_;
  /// The points from the first break, which is point `start_`, round to the same again.
  std::size_t start_ = 0;
  std::vector<Vec2> lap_;
  std::vector<FittedPiece> pieces_;
};

}  // namespace

OutlineFit fit_pieces(const PointList& outline, std::span<const Vec2> given,
                      std::vector<Break> breaks, double noise) {
  return PieceFitter(outline, given, std::move(breaks), noise).finish();
}

}  // namespace penumbra::fitting
