#include "analysis/pulse_band.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/pulse_errors.hpp"
#include "analysis/pulse_spectrum.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

/// A band that is too fine wastes solves, and one that is too coarse costs rounds of refinement.
constexpr struct {
  int least_degree = 8;
  /// A piece of degree 32 resolves echoes whose phases part by this much across it.
  double radians_in_a_piece = 80;
  /// The field is singular at k = 0, so no piece spans more than this ratio.
  double widest_ratio = 8;
  /// Each end of the spectrum is first cut this many times below the tolerance. A refinement lowers
  /// it by the step, down to the least.
  int tail_margin = 50;
  int tail_step = 30;
  double least_tail = 1e-14;
} band_layout;

double pieces_in(const PulseBand& band, double lower, double upper) {
  return std::ceil((upper - lower) * band.spread / band_layout.radians_in_a_piece);
}

void cover(const PulseBand& band, double lower, double upper, int degree,
           std::vector<BandPiece>& pieces) {
  const auto count = static_cast<int>(pieces_in(band, lower, upper));
  for (int j = 1; j <= count; ++j) {
    const double end = j == count ? upper : lower + (upper - lower) * j / count;
    const double begin = pieces.back().upper;
    const auto steps =
        static_cast<int>(std::ceil(std::log(end / begin) / std::log(band_layout.widest_ratio)));
    for (int step = steps - 1; step > 0; --step) {
      const double graded = end * std::pow(begin / end, static_cast<double>(step) / steps);
      pieces.push_back({pieces.back().upper, graded, band_layout.least_degree});
    }
    pieces.push_back({pieces.back().upper, end, degree});
  }
}

/// The piece from k = 0 with what then lies between it and `upper`.
std::vector<BandPiece> lowest_pieces(const PulseBand& band, double mass, double upper, int degree) {
  const double lowest = std::max(SignalSpectrum(band).lower_cut(mass), band.least_k);
  std::vector<BandPiece> pieces{{0, std::min(lowest, upper), 0}};
  cover(band, pieces[0].upper, upper, degree, pieces);
  return pieces;
}

/// What takes the place of a piece that is too coarse. Empty if nothing can.
std::vector<BandPiece> refined(const PulseBand& band, const BandPiece& piece) {
  if (piece.degree == 0) {
    const double mass = SignalSpectrum(band).mass(piece);
    if (piece.upper <= band.least_k || mass < band_layout.least_tail) return {};
    return lowest_pieces(band, mass / band_layout.tail_step, piece.upper, band_layout.least_degree);
  }
  // A higher degree keeps the solves, but only halving parts resonances.
  if (piece.degree < max_band_degree) return {{piece.lower, piece.upper, 2 * piece.degree}};
  if (piece.upper - piece.lower < 1e-9 * piece.upper) return {};
  const double middle = (piece.lower + piece.upper) / 2;
  return {{piece.lower, middle, 2 * band_layout.least_degree},
          {middle, piece.upper, 2 * band_layout.least_degree}};
}

int new_solves(const BandPiece& old, std::span<const BandPiece> pieces) {
  int count = 0;
  for (const BandPiece& piece : pieces) count += piece.degree;
  if (old.degree == 0) return count;
  return count - (pieces.size() == 1 ? old.degree : 2);
}

/// Refines the worst pieces, as far as solves are left. Returns whether it refined any.
bool refine(PulseBand& band, const PulseErrors& errors) {
  std::vector<std::size_t> order(band.pieces.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return errors.pieces[a].interpolation > errors.pieces[b].interpolation;
  });
  const int before = band.solves;
  const auto afford = [&](int count) {
    if (band.solves + count > band.options.max_solves) return false;
    band.solves += count;
    return true;
  };
  double threshold = band.options.tolerance / 2 / static_cast<double>(order.size() + 1);
  std::vector<std::vector<BandPiece>> replacements(order.size());
  for (const std::size_t p : order) {
    const PieceErrors& own = errors.pieces[p];
    if (own.interpolation < threshold || own.interpolation < 2 * own.solves) continue;
    std::vector<BandPiece> finer = refined(band, band.pieces[p]);
    if (finer.empty() || !afford(new_solves(band.pieces[p], finer))) continue;
    replacements[p] = std::move(finer);
    threshold = std::max(threshold, own.interpolation / 10);
  }

  std::vector<BandPiece> pieces;
  for (std::size_t p = 0; p < order.size(); ++p) {
    if (replacements[p].empty()) pieces.push_back(band.pieces[p]);
    pieces.insert(pieces.end(), replacements[p].begin(), replacements[p].end());
  }
  const SignalSpectrum signal(band);
  const double top = pieces.back().upper;
  if (errors.above > threshold && signal.mass_above(top) > band_layout.least_tail) {
    const std::size_t count = pieces.size();
    cover(band, top, signal.upper_cut(signal.mass_above(top) / band_layout.tail_step),
          band_layout.least_degree, pieces);
    if (!afford(new_solves({}, std::span(pieces).subspan(count)))) pieces.resize(count);
  }
  band.pieces = std::move(pieces);
  return band.solves > before;
}

/// Names the largest share of the error, and its remedy.
std::string why_not_converged(const PulseBand& band, const PulseErrors& errors) {
  double from_solves = 0;
  double unresolved = 0;
  std::size_t worst = 0;
  for (std::size_t p = 0; p < errors.pieces.size(); ++p) {
    const PieceErrors& own = errors.pieces[p];
    from_solves += own.solves;
    if (own.interpolation > 2 * own.solves) unresolved += own.interpolation;
    if (own.interpolation > errors.pieces[worst].interpolation) worst = p;
  }
  const auto place = [&](double k) {
    return band.speed == 1 ? "k = " + to_text(k, 4)
                           : "the frequency " + to_text(k * band.speed / two_pi, 4);
  };
  const std::string start = "The pulse's estimated error is " + to_text(errors.total, 2) +
                            " of its peak, above the tolerance of " +
                            to_text(band.options.tolerance) + ": ";
  if (from_solves > unresolved + errors.above) {
    return start + "its solves are not accurate enough for that. Loosen the pulse's tolerance.";
  }
  const BandPiece& piece = band.pieces[worst];
  if (worst == 0 && piece.upper <= band.least_k) {
    return start + "its spectrum reaches below " + place(piece.upper) +
           ", the least that can be solved. Use more cycles, or loosen the tolerance.";
  }
  return start + "the scene rings or echoes for longer than " + std::to_string(band.solves) +
         " solves resolve, most near " + place((piece.lower + piece.upper) / 2) +
         ". Raise maxSolves, loosen the tolerance, or give the scene some loss.";
}

}  // namespace

void lay_out_band(PulseBand& band) {
  const SignalSpectrum signal(band);
  const double tail =
      std::max(band.options.tolerance / band_layout.tail_margin, band_layout.least_tail);
  const double top = signal.upper_cut(tail);
  constexpr int degree = 2 * band_layout.least_degree;
  double solves = degree * pieces_in(band, signal.lower_cut(tail), top);
  if (solves <= band.options.max_solves) {
    band.pieces = lowest_pieces(band, tail, band.k, degree);
    cover(band, band.k, top, degree, band.pieces);
    band.solves = 1 + new_solves({}, band.pieces);
    solves = band.solves;
  }
  if (solves <= band.options.max_solves) return;
  throw Error(ErrorCode::too_large, "maxSolves",
              "maxSolves is " + std::to_string(band.options.max_solves) +
                  ", but this pulse takes at least " + to_text(solves) +
                  " solves, since its echoes are spread over " +
                  to_text(band.spread * band.k / two_pi, 3) +
                  " wavelengths. Raise it, use more cycles, or bring the points nearer.",
              {band.options.max_solves, std::ceil(solves)});
}

PulseReview review_pulse(const PulseBand& band, std::span<const SpectrumSample> samples) {
  PulseReview review;
  review.band = band;
  fit_resonances(review.band, samples);
  const PulseErrors errors = pulse_errors(review.band, samples);
  review.error_estimate = errors.total;
  review.peak = errors.peak;
  review.converged = errors.total <= band.options.tolerance;
  // The carrier's solve speaks for the others, whose warnings differ only in their figures.
  const std::vector<double> k = wavenumbers(band);
  review.warnings = samples[std::lower_bound(k.begin(), k.end() - 1, band.k) - k.begin()].warnings;
  if (review.converged) return review;
  review.warnings.push_back(why_not_converged(band, errors));
  review.finished = !refine(review.band, errors);
  return review;
}

}  // namespace penumbra
