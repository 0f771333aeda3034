#include "geometry/outline.hpp"

#include <algorithm>
#include <utility>

#include "geometry/plane.hpp"

namespace penumbra {
namespace {

/// The rounding of a tangent's direction, in radians, with room for short edges.
constexpr double least_turn = 1e-7;

/// How far the tangent turns anticlockwise from one edge to the next.
double turn_between(const Edge& in, const Edge& out) {
  const double turn = angle_between(in.end_tangent(), out.start_tangent());
  if (std::abs(turn) < pi - least_turn) return std::abs(turn) > least_turn ? turn : 0;
  // At a cusp, the side to which the edges part decides.
  const double most = std::min(in.length(), out.length());
  double parting = 0;
  for (const double fraction : {1e-3, 1e-2, 0.1, 0.4}) {
    const double reach = fraction * most;
    parting = angle_between(out.offset(out.parameter_at(reach)),
                            in.offset(in.parameter_at(in.length() - reach) - 1));
    if (std::abs(parting) > 10 * least_turn) break;
  }
  return std::copysign(pi, parting);
}

}  // namespace

Outline::Outline(std::vector<Edge> edges, bool closed, double orientation,
                 std::vector<double> breaks)
    : edges_(std::move(edges)),
      closed_(closed),
      fourier_(!breaks.empty()),
      orientation_(orientation),
      breaks_(std::move(breaks)) {
  const std::size_t n = edges_.size();
  for (const Edge& edge : edges_) lengths_.push_back(lengths_.back() + edge.length());
  if (fourier_) {
    angles_.assign(n + 1, pi);
    return;
  }
  for (const double arc : lengths_) breaks_.push_back(two_pi * (arc / perimeter()));
  angles_.assign(n + 1, 0);
  for (std::size_t j = closed ? 0 : 1; j < n; ++j) {
    angles_[j] = pi - orientation * turn_between(edges_[(j + n - 1) % n], edges_[j]);
  }
  angles_[n] = angles_[0];
  for (std::size_t j = 0; j < (closed ? n : n + 1); ++j) {
    if (angles_[j] != pi) corners_.push_back(j);
  }
}

Place Outline::place(double t) const {
  // Sine and cosine reduce a large argument exactly, which subtracting multiples of 2π does not.
  if (std::abs(t) > 2 * two_pi) t = std::atan2(std::sin(t), std::cos(t));
  // A list of t that is meant to end at 2π may pass it by rounding.
  t = !closed_ && t > -1e-12 && t < two_pi + 1e-12 ? std::clamp(t, 0.0, two_pi) : wrap(t);
  const auto j = static_cast<std::size_t>(
      std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, t) - breaks_.begin() - 1);
  const Edge& edge = edges_[j];
  const double width = breaks_[j + 1] - breaks_[j];
  const double fraction = width > 0 ? (t - breaks_[j]) / width : 1;
  return place_on(j, fourier_ ? fraction : edge.parameter_at(fraction * edge.length()));
}

double Outline::parameter(const Place& place) const {
  if (!fourier_) return two_pi * std::min(1.0, arc_length(place) / perimeter());
  const double width = breaks_[place.edge + 1] - breaks_[place.edge];
  return breaks_[place.edge + (std::signbit(place.s) ? 1 : 0)] + place.s * width;
}

double Outline::arc_length(const Place& place) const {
  return lengths_[place.edge] + edges_[place.edge].arc_length(place.s);
}

double Outline::speed(const Place& place) const {
  if (!fourier_) return perimeter() / two_pi;
  return at(place).speed() / (breaks_[place.edge + 1] - breaks_[place.edge]);
}

double Outline::corner_distance(const Place& place) const {
  if (corners_.empty()) return INFINITY;
  const Edge& edge = edges_[place.edge];
  const bool from_end = std::signbit(place.s);
  // Close to an end, the chord has the digits that a difference of arc lengths has lost.
  double near = length(edge.offset(place.s));
  if (!edge.is_straight() && std::abs(place.s) > 1e-4) {
    near = from_end ? edge.length() - edge.arc_length(place.s) : edge.arc_length(place.s);
  }
  const double far = std::max(0.0, edge.length() - near);
  const auto next = std::upper_bound(corners_.begin(), corners_.end(), place.edge);
  const double behind =
      next == corners_.begin() ? lengths_[corners_.back()] - perimeter() : lengths_[*(next - 1)];
  const double ahead =
      next == corners_.end() ? lengths_[corners_.front()] + perimeter() : lengths_[*next];
  return std::min((lengths_[place.edge] - behind) + (from_end ? far : near),
                  (ahead - lengths_[place.edge + 1]) + (from_end ? near : far));
}

}  // namespace penumbra
