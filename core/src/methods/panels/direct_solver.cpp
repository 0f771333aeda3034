#include "methods/panels/direct_solver.hpp"

#include <algorithm>
#include <numeric>

#include "math/parallel.hpp"
#include "methods/panels/panel_clusters.hpp"

namespace penumbra {
namespace {

/// The solver only preconditions, so a poor value here costs time or memory, and no accuracy.
constexpr struct {
  /// More digits would save only a step or two of the iteration.
  double tolerance = 1e-3;
  /// For each unknown of a cluster.
  double samples_each = 3.5;
  /// What is left at the end, for each medium whose Im k/Re k is small enough to carry waves.
  double points_per_wavelength = 2.3;
  double carrying_loss = 0.02;
  /// Each level is expected to shrink the system by this power of what the one before did.
  double next_gain = 0.7;
  /// What all but the dense factors cost, in products with the operator.
  double compression_products = 110;
  /// The dense factors, and all that goes with each unknown, must leave room in 2 GB.
  double bytes_per_unknown = 13e3;
  double most_bytes = 1.6e9;
} skeletons;

bool fits_memory(double skeleton, const Discretisation& space) {
  return 8 * square(skeleton) +
             skeletons.bytes_per_unknown * static_cast<double>(space.unknowns()) <
         skeletons.most_bytes;
}

/// In nanoseconds of one machine. Only their ratios count.
double dense_time(double size) { return 0.075 * size * size * size + 25 * size * size; }
double compression_time(double size) { return 4 * size * size * size + 200 * size * size; }
double product_time(double unknowns) { return 2000 * unknowns; }

/// Along some panels, in each medium that carries waves.
double wave_radians(const Discretisation& space, const Indices& panels) {
  double radians = 0;
  for (const std::size_t panel : panels) {
    for (const WallSide& side : space.wall(panel).sides) {
      const Complex k = space.scene().media()[side.medium].k;
      if (k.imag() < skeletons.carrying_loss * k.real())
        radians += k.real() * space.rule(panel).panel().length();
    }
  }
  return radians;
}

double total_size(const std::vector<Cluster>& clusters) {
  std::size_t size = 0;
  for (const Cluster& cluster : clusters) size += cluster.rows.size();
  return static_cast<double>(size);
}

Indices joined(Indices first, const Indices& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Cluster merged(const OperatorEntries& entries, const Cluster& a, const Cluster& b) {
  const std::size_t size = a.rows.size() + b.rows.size();
  Cluster both{joined(a.rows, b.rows), joined(a.columns, b.columns), Matrix(size, size)};
  const auto put = [&](const Matrix& block, std::size_t row, std::size_t column) {
    for (std::size_t j = 0; j < block.columns(); ++j)
      std::copy_n(block.column(j).data(), block.rows(), both.own.column(column + j).data() + row);
  };
  put(a.own, 0, 0);
  put(entries.at(a.rows, b.columns), 0, a.rows.size());
  put(entries.at(b.rows, a.columns), a.rows.size(), 0);
  put(b.own, a.rows.size(), a.rows.size());
  return both;
}

}  // namespace

double DirectSolver::cost(const Discretisation& space) {
  Indices all(space.panels());
  std::iota(all.begin(), all.end(), 0);
  const double skeleton = skeletons.points_per_wavelength * wave_radians(space, all) / two_pi;
  if (!fits_memory(skeleton, space)) return INFINITY;
  return skeletons.compression_products +
         dense_time(skeleton) / product_time(static_cast<double>(space.unknowns()));
}

std::unique_ptr<DirectSolver> DirectSolver::build(
    const Discretisation& space, std::span<const std::optional<FarInteractions>> far,
    const Progress& progress) {
  const OperatorEntries entries(space, far, progress);
  auto solver = std::make_unique<DirectSolver>(space);
  solver->row_scales_ = entries.row_scales();
  solver->column_scales_ = entries.column_scales();

  std::vector<Indices> groups = cluster_panels(space);
  std::vector<Cluster> clusters(groups.size());
  parallel_for(groups.size(), [&](std::size_t g) {
    Indices own;
    for (const std::size_t panel : groups[g]) {
      for (std::size_t i = space.first_unknown(panel); i < space.first_unknown(panel + 1); ++i)
        own.push_back(static_cast<std::uint32_t>(i));
    }
    clusters[g] = {own, own, entries.at(own, own)};
  });
  while (clusters.size() > 1) {
    const double before = total_size(clusters);
    solver->compress(entries, groups, clusters, progress);
    const double size = total_size(clusters);
    const auto count = static_cast<double>(clusters.size()) / 2;
    const double gain =
        dense_time(size) - dense_time(size * std::pow(size / before, skeletons.next_gain));
    if (gain < count * compression_time(size / count)) break;
    std::vector<Cluster> parents(clusters.size() / 2);
    parallel_for(parents.size(), [&](std::size_t g) {
      parents[g] = merged(entries, clusters[2 * g], clusters[2 * g + 1]);
    });
    for (std::size_t g = 0; g < parents.size(); ++g)
      groups[g] = joined(groups[2 * g], groups[2 * g + 1]);
    groups.resize(parents.size());
    clusters = std::move(parents);
  }
  if (!fits_memory(total_size(clusters), space)) return nullptr;
  solver->factor(entries, std::move(clusters), progress);
  return solver;
}

void DirectSolver::compress(const OperatorEntries& entries, const std::vector<Indices>& groups,
                            std::vector<Cluster>& clusters, const Progress& progress) {
  const auto by_panel = [&](Indices Cluster::*list) {
    std::vector<Indices> active(space_.panels());
    for (const Cluster& cluster : clusters) {
      for (const std::uint32_t i : cluster.*list) active[entries.panel_of(i)].push_back(i);
    }
    return active;
  };
  const std::vector<Indices> rows = by_panel(&Cluster::rows);
  const std::vector<Indices> columns = by_panel(&Cluster::columns);
  const std::size_t first = steps_.size();
  steps_.resize(first + clusters.size());
  const auto step = [&](std::size_t g) {
    Cluster& cluster = clusters[g];
    if (cluster.rows.empty()) return;
    // Below a wavelength, what is far away sees only a few of its modes.
    const double count =
        skeletons.samples_each * std::min(static_cast<double>(cluster.rows.size()),
                                          20 + 0.5 * wave_radians(space_, groups[g]));
    steps_[first + g].emplace(
        cluster, entries.at(sample_others(space_, groups[g], rows, count), cluster.columns),
        entries.at(cluster.rows, sample_others(space_, groups[g], columns, count)).transposed(),
        skeletons.tolerance);
  };
  parallel_for(clusters.size(), step, [&](std::size_t done) {
    report(progress, "compressing",
           static_cast<double>(done) / static_cast<double>(clusters.size()));
  });
}

void DirectSolver::factor(const OperatorEntries& entries, std::vector<Cluster> clusters,
                          const Progress& progress) {
  std::erase_if(clusters, [](const Cluster& cluster) { return cluster.rows.empty(); });
  std::vector<std::size_t> sizes;
  for (const Cluster& cluster : clusters) {
    sizes.push_back(cluster.rows.size());
    rows_ = joined(std::move(rows_), cluster.rows);
    columns_ = joined(std::move(columns_), cluster.columns);
  }
  Indices all(sizes.size());
  std::iota(all.begin(), all.end(), 0);
  BlockLu lu = BlockLu::plan(sizes, BlockPattern(all.size(), all), INFINITY, INFINITY).value();
  const auto fill_row = [&](std::size_t i) {
    for (const std::uint32_t j : all) {
      const Matrix by_rows =
          (i == j ? clusters[i].own : entries.at(clusters[i].rows, clusters[j].columns))
              .transposed();
      lu.set(i, j, {by_rows.data(), sizes[i] * sizes[j]});
    }
  };
  parallel_for(all.size(), fill_row, [&](std::size_t done) {
    report(progress, "assembling", static_cast<double>(done) / static_cast<double>(all.size()));
  });
  lu.factor(progress);
  factors_ = std::move(lu);
}

std::vector<Complex> DirectSolver::solve_scaled(std::vector<Complex> y) const {
  std::vector<Complex> x(y.size());
  for (const std::optional<SkeletonStep>& step : steps_) {
    if (step) step->reduce(y, x);
  }
  std::vector<Complex> skeleton;
  for (const std::uint32_t row : rows_) skeleton.push_back(y[row]);
  factors_.value().solve(skeleton);
  for (std::size_t j = 0; j < skeleton.size(); ++j) x[columns_[j]] = skeleton[j];
  for (std::size_t s = steps_.size(); s-- > 0;) {
    if (const std::optional<SkeletonStep>& step = steps_[s]) step->expand(x);
  }
  return x;
}

std::vector<Complex> DirectSolver::solve(const Discretisation& mesh,
                                         std::span<const Complex> data) const {
  std::vector<Complex> y = space_.gather(mesh, data);
  for (std::size_t i = 0; i < y.size(); ++i) y[i] *= row_scales_[i];
  std::vector<Complex> x = solve_scaled(std::move(y));
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= column_scales_[i];
  return mesh.sample(space_.expansion(x));
}

}  // namespace penumbra
