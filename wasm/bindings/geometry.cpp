#include "convert.hpp"

/// The numbers of wasm/src/packed/geometry.ts, and the shapes that go back.
namespace penumbra::bindings {
namespace {

enum class ShapeKind { circle, ellipse, kite, fourier, polygon, polyline, path, pieces };
enum class MaterialKind { none, soft, hard, impedance, penetrable };

class GeometryReader : public Tape {
 public:
  explicit GeometryReader(const val& geometry)
      : Tape(geometry["numbers"]), paths_(geometry["paths"]) {}

  std::optional<Material> material() {
    switch (whole<MaterialKind>()) {
      case MaterialKind::soft:
        return Soft{};
      case MaterialKind::hard:
        return Hard{};
      case MaterialKind::impedance:
        return Impedance{pair<Complex>()};
      case MaterialKind::penetrable:
        return Penetrable{pair<Complex>(), pair<Complex>()};
      default:
        return {};
    }
  }

  /// An error comes under `key`, with its place in the scene.
  Obstacle obstacle(const std::string& key) {
    const auto placed = [&](Shape read) {
      return Obstacle{std::move(read), material(), pair<Vec2>(), number(), number()};
    };
    try {
      return placed(shape());
    } catch (const Error& error) {
      // A shape is refused only once all its numbers are read.
      const Obstacle rest = placed({});
      throw error.within(key, rest.at, rest.scale * unit_vector_deg(rest.rotate_deg));
    }
  }

 private:
  std::vector<double> numbers() {
    return list([this] { return number(); });
  }

  std::vector<Vec2> points() {
    return list([this] { return pair<Vec2>(); });
  }

  ShapePiece piece() {
    ShapePiece piece{.bulge = points()};
    const std::vector<double> arc = numbers();
    if (!arc.empty()) piece.arc = EllipticArc{{arc[0], arc[1]}, {arc[2], arc[3]}, arc[4]};
    return piece;
  }

  Shape shape() {
    switch (whole<ShapeKind>()) {
      case ShapeKind::circle:
        return circle(number());
      case ShapeKind::ellipse: {
        const Vec2 semi_axes = pair<Vec2>();
        return ellipse(semi_axes.x, semi_axes.y);
      }
      case ShapeKind::kite:
        return kite();
      case ShapeKind::fourier:
        return {{numbers(), numbers()}, {numbers(), numbers()}};
      case ShapeKind::polygon:
        return polygon(points());
      case ShapeKind::polyline:
        return polyline(points());
      case ShapeKind::path:
        return path(paths_[next_path_++].as<std::string>());
      default:
        return {{}, {}, points(), list([this] { return piece(); })};
    }
  }

  val paths_;
  int next_path_ = 0;
};

val write_series(const FourierSeries& series) {
  return object({{"cos", number_list(series.cos)}, {"sin", number_list(series.sin)}});
}

val write_point(Vec2 point) { return number_list(std::array{point.x, point.y}); }

val write_piece(const ShapePiece& piece) {
  val result = val::object();
  if (!piece.bulge.empty()) result.set("bulge", list(piece.bulge, write_point));
  if (piece.arc) {
    result.set("arc", object({{"middle", write_point(piece.arc->middle)},
                              {"along", write_point(piece.arc->along)},
                              {"sweep", val(piece.arc->sweep)}}));
  }
  return result;
}

}  // namespace

void read_geometry(const val& geometry, Problem& problem) {
  GeometryReader reader(geometry);
  problem.material = reader.material().value_or(Soft{});
  const int count = reader.whole();
  if (!geometry["listed"].as<bool>()) {
    problem.shape = reader.obstacle("").shape;
    return;
  }
  for (int j = 0; j < count; ++j) {
    problem.obstacles.push_back(reader.obstacle("obstacles[" + std::to_string(j) + "]"));
  }
}

val write_curve(const Shape& shape) {
  return object(
      {{"type", val("fourier")}, {"x", write_series(shape.x)}, {"y", write_series(shape.y)}});
}

val write_fit(const OutlineFit& fit) {
  val result = object({{"maxDistance", val(fit.max_distance)},
                       {"rmsDistance", val(fit.rms_distance)},
                       {"warnings", val::array(fit.warnings)}});
  if (fit.shape.vertices.empty()) {
    result.set("curve", write_curve(fit.shape));
  } else {
    result.set("pieces", object({{"vertices", list(fit.shape.vertices, write_point)},
                                 {"curves", list(fit.shape.pieces, write_piece)}}));
  }
  return result;
}

}  // namespace penumbra::bindings
