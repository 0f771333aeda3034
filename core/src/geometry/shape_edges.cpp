#include "geometry/shape_edges.hpp"

#include <algorithm>
#include <string>

#include "geometry/key.hpp"
#include "geometry/plane.hpp"
#include "math/gauss.hpp"
#include "math/roots.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

[[noreturn]] void refuse_pieces(const std::string& fault) { Key{"shape"}.refuse(fault); }

void check_pieces(const Shape& shape) {
  if (shape.x != FourierSeries{} || shape.y != FourierSeries{}) {
    refuse_pieces("has both Fourier series and vertices; give one or the other.");
  }
  const std::size_t count = shape.vertices.size() - (shape.closed ? 0 : 1);
  if (!shape.pieces.empty() && shape.pieces.size() != count) {
    refuse_pieces("has " + std::to_string(shape.pieces.size()) + " pieces, and its vertices need " +
                  std::to_string(count) + "; give that many, or none for straight sides.");
  }
  for (std::size_t j = 0; j < shape.vertices.size(); ++j) {
    if (is_usable(shape.vertices[j])) continue;
    refuse_pieces("has vertex " + std::to_string(j) + " at " + point_text(shape.vertices[j]) +
                  "; give finite coordinates, below 1e100.");
  }
  for (std::size_t j = 0; j < shape.pieces.size(); ++j) {
    const auto& [bulge, arc] = shape.pieces[j];
    const bool usable = arc ? bulge.empty() && is_usable(arc->middle) && is_usable(arc->along) &&
                                  arc->sweep > 0 && arc->sweep <= two_pi &&
                                  cross(arc->middle, arc->along) != 0
                            : bulge.size() <= limits::max_harmonic &&
                                  std::all_of(bulge.begin(), bulge.end(), is_usable);
    if (usable) continue;
    refuse_pieces("has an unusable piece " + std::to_string(j) + "; give either up to " +
                  std::to_string(limits::max_harmonic) +
                  " finite bulge terms, or an arc of an ellipse with a sweep of up to 2π.");
  }
}

/// Roughly how far a piece leaves its chord.
double height_of(const ShapePiece& piece) {
  if (piece.arc) return length(piece.arc->middle) * square(std::sin(piece.arc->sweep / 4));
  double height = 0;
  for (const Vec2 term : piece.bulge) height += length(term) / 4;
  return height;
}

/// The s at which a polynomial stops between its ends.
std::vector<double> find_cusps(const Edge& edge) {
  const auto quickening = [&](double s) {
    const CurvePoint point = edge.at(s);
    return dot(point.velocity, point.acceleration);
  };
  std::vector<double> cusps;
  const int samples = 4 * edge.complexity();
  double from = 1e-6;
  bool slowing = quickening(from) < 0;
  for (int j = 1; j <= samples; ++j) {
    const double to = j < samples ? (1 - std::cos(pi * j / samples)) / 2 : 1 - 1e-6;
    const bool was_slowing = slowing;
    slowing = quickening(to) < 0;
    if (was_slowing && !slowing) {
      const double slowest = find_root(quickening, from, to);
      if (edge.at(slowest).speed() < 1e-10 * edge.length()) cusps.push_back(slowest);
    }
    from = to;
  }
  return cusps;
}

/// Collects edges, and leaves out the vertices that mean nothing.
class EdgeChain {
 public:
  /// `rounding` is that of a coordinate.
  explicit EdgeChain(double rounding)
      : rounding_(rounding), same_point_(std::max(1e-12, rounding)) {}

  void add(Vec2 to, const ShapePiece& piece) {
    if (height_of(piece) <= rounding_) return add_line(to);
    if (length(to - tip_) + height_of(piece) <= same_point_) return;
    if (piece.arc) return add_arc(to, *piece.arc);
    const Edge whole(tip_, to, polynomial_form(to - tip_, piece.bulge));
    double from = 0;
    for (const double cusp : find_cusps(whole)) {
      add_polynomial(whole.part(from, cusp));
      from = cusp;
    }
    add_polynomial(from > 0 ? whole.part(from, 1) : whole);
  }

  /// The last edge of a closed outline takes up a gap that was too small to be a side.
  std::vector<Edge> finish(bool closed) {
    if (closed && !edges_.empty()) edges_.back() = edges_.back().moved(edges_.back().start(), {});
    return std::move(edges_);
  }

 private:
  void push(const Edge& edge) {
    edges_.push_back(edge);
    tip_ = edge.end();
  }

  void add_line(Vec2 to) {
    if (length(to - tip_) <= same_point_) return;
    if (!edges_.empty() && edges_.back().is_straight() &&
        segment_distance(edges_.back().start(), to, tip_) <= rounding_) {
      tip_ = edges_.back().start();
      edges_.pop_back();
    }
    push({tip_, to});
  }

  void add_arc(Vec2 to, const EllipticArc& arc) {
    const EdgeForm::Shared form = arc_form(arc);
    if (length(to - tip_ - form->chord()) > 1e-6 * form->arc_length(1) + 4 * same_point_) {
      refuse_pieces("has an arc that does not join its two vertices; build arcs from path data.");
    }
    push({tip_, to, form});
  }

  void add_polynomial(const Edge& edge) {
    const int samples = edge.complexity() + 1;
    for (int j = 1; j < samples; ++j) {
      const Vec2 point = edge.at(static_cast<double>(j) / samples).position;
      if (segment_distance(edge.start(), edge.end(), point) > 2 * rounding_) {
        return push(edge.moved(tip_, edge.end()));
      }
    }
    add_line(edge.end());
  }

  double rounding_;
  double same_point_;
  Vec2 tip_;
  std::vector<Edge> edges_;
};

/// Twice the area that the edges enclose, anticlockwise.
double double_area(const std::vector<Edge>& edges) {
  double area = 0;
  for (const Edge& edge : edges) {
    area += cross(edge.start(), edge.end());
    if (edge.is_straight()) continue;
    const QuadratureRule& rule = gauss_legendre(std::min(edge.complexity() + 6, 128));
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      const double s = (1 + rule.nodes[j]) / 2;
      area += rule.weights[j] / 2 * cross(edge.offset(s), edge.at(s).velocity);
    }
  }
  return area;
}

/// Whether all the edges lie along one line through the origin.
bool is_flat(const std::vector<Edge>& edges, double thickness) {
  std::vector<Vec2> points;
  for (const Edge& edge : edges) {
    for (const double s : {0.0, 0.3, 0.6}) points.push_back(edge.at(s).position);
  }
  const Vec2 along = unit(*std::max_element(points.begin(), points.end(),
                                            [](Vec2 a, Vec2 b) { return dot(a, a) < dot(b, b); }));
  return std::all_of(points.begin(), points.end(),
                     [&](Vec2 p) { return std::abs(cross(along, p)) <= thickness; });
}

ShapePiece scaled_piece(ShapePiece piece, double factor) {
  for (Vec2& term : piece.bulge) term = factor * term;
  if (auto& arc = piece.arc) *arc = {factor * arc->middle, factor * arc->along, arc->sweep};
  return piece;
}

}  // namespace

ShapeEdges edges_of(const std::shared_ptr<const Curve>& curve) {
  const Frame& frame = curve->frame();
  const Vec2 start = curve->at(0).position;
  return {.edges = {Edge(start, start, fourier_form(curve, 0, frame.parameter(two_pi)))},
          .origin = frame.centre,
          .unit = frame.scale,
          .fourier = true,
          .orientation = frame.orientation,
          .perimeter = two_pi * frame.scale};
}

ShapeEdges edges_of(const Shape& shape) {
  if (shape.vertices.empty()) return edges_of(std::make_shared<const Curve>(shape));
  check_pieces(shape);
  const Vec2 origin = shape.vertices.front();
  double size = 1 / largest_coordinate;
  for (const Vec2 vertex : shape.vertices) size = std::max(size, length(vertex - origin));
  for (const ShapePiece& piece : shape.pieces) size = std::max(size, height_of(piece));
  // A power of two, which rounds nothing.
  const double unit = std::ldexp(1, std::ilogb(size));
  const double rounding = 4e-16 * (size + length(origin)) / unit;

  EdgeChain chain(rounding);
  const std::size_t n = shape.vertices.size();
  for (std::size_t j = 0; j < (shape.closed ? n : n - 1); ++j) {
    chain.add((1 / unit) * (shape.vertices[(j + 1) % n] - origin),
              shape.pieces.empty() ? ShapePiece{} : scaled_piece(shape.pieces[j], 1 / unit));
  }
  ShapeEdges result{chain.finish(shape.closed), origin, unit, shape.closed};
  for (const Edge& edge : result.edges) result.perimeter += unit * edge.length();
  if (result.perimeter <= 1 / largest_coordinate) {
    refuse_pieces(
        "is a single point; give it a size of at least 1e-100, and 1e-15 of its coordinates.");
  }
  if (!shape.closed) return result;
  if (is_flat(result.edges, 1e-9 + rounding)) {
    refuse_pieces(
        "lies along a line and encloses no area; give it a thickness, or make it a screen with a "
        "polyline or an open path.");
  }
  result.orientation = double_area(result.edges) < 0 ? -1 : 1;
  return result;
}

}  // namespace penumbra
