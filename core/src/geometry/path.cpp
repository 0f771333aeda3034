// The grammar and the arc's centre are those of SVG 2, sections 9.3 and B.2.
#include <cstdlib>
#include <string>

#include "geometry/key.hpp"
#include "geometry/plane.hpp"
#include "penumbra/geometry/shape.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

/// Reads the letters, numbers and flags of path data.
class PathScanner {
 public:
  explicit PathScanner(std::string_view text) : text_(text) {}

  [[noreturn]] void refuse(const std::string& fault) const {
    throw Error(ErrorCode::invalid_input, "shape.d",
                "shape.d, at character " + std::to_string(at_ + 1) + ": " + fault);
  }

  bool is_done() {
    while (peek() == ' ' || peek() == ',' || (peek() >= '\t' && peek() <= '\r')) ++at_;
    return at_ == text_.size();
  }
  char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  void advance() { ++at_; }
  bool at_number() { return !is_done() && (at_digit() || at_sign() || peek() == '.'); }

  /// What stands next, for messages.
  std::string found() const {
    if (at_ == text_.size()) return "the end";
    return peek() > ' ' && peek() < 127 ? std::string{'"', peek(), '"'} : "an unknown character";
  }

  double number() {
    is_done();
    const std::size_t start = at_;
    if (at_sign()) ++at_;
    std::string digits = take_digits();
    long exponent = 0;
    if (peek() == '.') {
      ++at_;
      const std::string fraction = take_digits();
      digits += fraction;
      exponent = -static_cast<long>(fraction.size());
    }
    if (digits.empty())
      refuse("expected a number and found " + found() + "; give each command all its numbers.");
    if (peek() == 'e' || peek() == 'E') {
      ++at_;
      const long sign = peek() == '-' ? -1 : 1;
      if (at_sign()) ++at_;
      if (!at_digit())
        refuse("expected an exponent and found " + found() + "; write it as in 1e-3.");
      exponent += sign * std::min(std::strtol(take_digits().c_str(), nullptr, 10), 99'999L);
    }
    // Without a decimal point, the locale has no say.
    const double size = std::strtod((digits + "e" + std::to_string(exponent)).c_str(), nullptr);
    if (size <= largest_coordinate) return text_[start] == '-' ? -size : size;
    at_ = start;
    refuse("the number is too large; give numbers below 1e100.");
  }

  Vec2 point() { return {number(), number()}; }

  bool flag() {
    is_done();
    if (peek() != '0' && peek() != '1') {
      refuse("expected an arc's flag and found " + found() + "; give 0 or 1.");
    }
    return text_[at_++] == '1';
  }

 private:
  bool at_digit() const { return peek() >= '0' && peek() <= '9'; }
  bool at_sign() const { return peek() == '+' || peek() == '-'; }
  std::string take_digits() {
    const std::size_t start = at_;
    while (at_digit()) ++at_;
    return std::string(text_.substr(start, at_ - start));
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

/// `rounding` is that of the chord. Radii that cannot span it are scaled up until they do.
ShapePiece arc_piece(Vec2 chord, Vec2 radii, double tilt_deg, bool large, bool anticlockwise,
                     double rounding) {
  radii = {std::abs(radii.x), std::abs(radii.y)};
  if (std::min(radii.x, radii.y) < 1 / largest_coordinate || length(chord) == 0) return {};
  // In these coordinates the ellipse is the unit circle.
  const Vec2 axis = radii.x == radii.y ? Vec2{1, 0} : unit_vector_deg(tilt_deg);
  const Vec2 half{dot(axis, chord) / (2 * radii.x), cross(axis, chord) / (2 * radii.y)};
  const double sine = std::hypot(half.x, half.y);
  if (sine == 0) return {};
  // Near a half turn, the square root would make 1e-8 of rounding.
  const bool half_turn = sine > 1 - 4e-16 - rounding / std::min(radii.x, radii.y);
  const double angle = half_turn ? pi / 2 : std::asin(sine);
  const auto restored = [&](Vec2 v) {
    return mapped(axis, (half_turn ? 1 : 1 / sine) * Vec2{radii.x * v.x, radii.y * v.y});
  };
  const double side = anticlockwise ? 1 : -1;
  return {.arc = EllipticArc{restored(side * Vec2{half.y, -half.x}), restored(half),
                             2 * (large ? pi - angle : angle)}};
}

class PathReader {
 public:
  explicit PathReader(std::string_view d) : in_(d) {}

  Shape read() {
    if (in_.is_done() || (in_.peek() != 'M' && in_.peek() != 'm')) {
      in_.refuse("expected M and found " + in_.found() +
                 "; start with a move, as in \"M 0 0 L 1 0\".");
    }
    while (!in_.is_done()) read_command();
    if (shape_.pieces.empty()) in_.refuse("the path draws nothing; add a line or a curve.");
    // Relative steps round at each vertex.
    const double gap = 1e-9 * extent_.diagonal() +
                       4e-16 * length(pen_) * std::sqrt(static_cast<double>(shape_.pieces.size()));
    const bool returns = length(pen_ - shape_.vertices.front()) <= gap;
    shape_.closed = closed_ || returns;
    if (returns) {
      shape_.vertices.pop_back();
    } else if (closed_) {
      shape_.pieces.emplace_back();
    }
    return shape_;
  }

 private:
  void read_command() {
    const char letter = in_.peek();
    const bool relative = letter >= 'a';
    char command = static_cast<char>(relative ? letter - 'a' + 'A' : letter);
    if (std::string_view("MLHVCSQTAZ").find(command) == std::string_view::npos) {
      in_.refuse("expected a command and found " + in_.found() +
                 "; use M, L, H, V, C, S, Q, T, A or Z, in either case.");
    }
    if (command != 'M' && command != 'Z' && (closed_ || lifted_)) refuse_subpath();
    in_.advance();
    if (command == 'Z') {
      closed_ = closed_ || (!lifted_ && !shape_.pieces.empty());
      return;
    }
    do {
      if (command != 'M' && lifted_) refuse_subpath();
      read_arguments(command, relative ? pen_ : Vec2{});
      previous_ = command;
      if (command == 'M') command = 'L';
    } while (in_.at_number());
  }

  [[noreturn]] void refuse_subpath() const {
    in_.refuse("a second subpath is drawn here; give each subpath as an obstacle of its own.");
  }

  /// The first control point of a smooth curve mirrors the last one of a curve of its kind.
  Vec2 mirrored(char plain, char smooth) const {
    return previous_ == plain || previous_ == smooth ? pen_ + (pen_ - control_) : pen_;
  }

  void read_arguments(char command, Vec2 origin) {
    const auto point = [&] { return origin + in_.point(); };
    if (command == 'M') {
      pen_ = point();
      // A move that nothing follows draws nothing, and some editors end with one.
      lifted_ = !shape_.pieces.empty();
      if (lifted_)
        pen_ = shape_.vertices.back();
      else
        shape_.vertices = {pen_};
    } else if (command == 'L') {
      draw(point(), {});
    } else if (command == 'H') {
      draw({origin.x + in_.number(), pen_.y}, {});
    } else if (command == 'V') {
      draw({pen_.x, origin.y + in_.number()}, {});
    } else if (command == 'C' || command == 'S') {
      const Vec2 first = command == 'C' ? point() : mirrored('C', 'S');
      control_ = point();
      const Vec2 to = point();
      // The bulge at each end is the velocity's excess over the chord.
      const Vec2 leaving = 3 * (first - pen_) - (to - pen_);
      const Vec2 arriving = (to - pen_) - 3 * (to - control_);
      draw(to, {{0.5 * (arriving + leaving), 0.5 * (arriving - leaving)}});
    } else if (command == 'Q' || command == 'T') {
      control_ = command == 'Q' ? point() : mirrored('Q', 'T');
      const Vec2 to = point();
      draw(to, {std::vector<Vec2>(1, (control_ - pen_) + (control_ - to))});
    } else {
      const Vec2 radii = in_.point();
      const double tilt_deg = in_.number();
      const bool large = in_.flag();
      const bool anticlockwise = in_.flag();
      const Vec2 to = point();
      draw(to, arc_piece(to - pen_, radii, tilt_deg, large, anticlockwise, 2e-16 * length(pen_)));
    }
  }

  void draw(Vec2 to, ShapePiece piece) {
    if (shape_.pieces.size() > limits::max_corners) {
      Key{"shape.d"}.refuse("has more than " + std::to_string(limits::max_corners) +
                                " segments, which is the limit; simplify the path.",
                            ErrorCode::too_large, {.limit = limits::max_corners});
    }
    extent_.include(pen_);
    extent_.include(to);
    shape_.pieces.push_back(std::move(piece));
    shape_.vertices.push_back(pen_ = to);
  }

  PathScanner in_;
  Shape shape_;
  Bounds extent_;
  Vec2 pen_;
  Vec2 control_;
  char previous_ = 'M';
  bool closed_ = false;
  bool lifted_ = false;
};

}  // namespace

Shape path(std::string_view d) { return PathReader(d).read(); }

}  // namespace penumbra
