#include "math/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>

#ifndef __EMSCRIPTEN__
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <thread>
#endif
#ifdef __linux__
#include <sched.h>
#endif

namespace penumbra {
namespace {

using IndexFunction = std::function<void(std::size_t)>;

/// One loop, whose items any number of threads take in short runs.
class SharedLoop {
 public:
  SharedLoop(std::size_t count, const IndexFunction& work)
      : count_(count), run_(1 + count / 512), work_(work) {}

  void take_items(const IndexFunction& tick) noexcept {
    try {
      for (std::size_t first = 0; (first = next_.fetch_add(run_)) < count_;) {
        const std::size_t end = std::min(count_, first + run_);
        for (std::size_t i = first; i < end && !failed_; ++i) work_(i);
        if (failed_) return;
        if (tick) tick(end);
      }
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
  }

  /// Only once every thread has left `take_items`.
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::size_t count_;
  std::size_t run_;
  const IndexFunction& work_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

#ifdef __EMSCRIPTEN__

bool share_among_cores(SharedLoop& /*loop*/, const IndexFunction& /*tick*/) { return false; }

#else

long usable_cores() {
  long cores = std::thread::hardware_concurrency();
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  const char* setting = std::getenv("PENUMBRA_THREADS");
  const long cap = setting != nullptr ? std::strtol(setting, nullptr, 10) : 0;
  return cap > 0 ? std::min(cores, cap) : cores;
}

/// Sleeping threads that join one loop at a time. The caller waits only for those that joined, so
/// a busy machine, or a forked process without them, loses nothing.
class ThreadPool {
 public:
  ThreadPool() {
    try {
      for (long core = usable_cores(); core > 1; --core) std::thread([this] { serve(); }).detach();
    } catch (const std::exception&) {
      return;  // The threads that did start will do.
    }
  }

  bool run(SharedLoop& loop, const IndexFunction& tick) {
    if (taken_.exchange(true)) return false;
    std::unique_lock<std::mutex> lock(mutex_);
    loop_ = &loop;
    ++loops_begun_;
    lock.unlock();
    begun_.notify_all();
    loop.take_items(tick);
    lock.lock();
    loop_ = nullptr;
    left_.wait(lock, [&] { return working_ == 0; });
    taken_ = false;
    return true;
  }

 private:
  void serve() {
    std::unique_lock<std::mutex> lock(mutex_);
    for (std::size_t seen = 0;;) {
      begun_.wait(lock, [&] { return loop_ != nullptr && loops_begun_ != seen; });
      seen = loops_begun_;
      SharedLoop& loop = *loop_;
      ++working_;
      lock.unlock();
      loop.take_items({});
      lock.lock();
      if (--working_ == 0) left_.notify_one();
    }
  }

  std::atomic<bool> taken_ = false;
  std::mutex mutex_;
  std::condition_variable begun_;
  std::condition_variable left_;
  SharedLoop* loop_ = nullptr;
  std::size_t loops_begun_ = 0;
  std::size_t working_ = 0;
};

bool share_among_cores(SharedLoop& loop, const IndexFunction& tick) {
  // Never destroyed, since its threads sleep in it until the process ends.
  static auto* const pool = new ThreadPool;
  return pool->run(loop, tick);
}

#endif

}  // namespace

void parallel_for(std::size_t count, const IndexFunction& work, const IndexFunction& tick) {
  SharedLoop loop(count, work);
  if (count < 2 || !share_among_cores(loop, tick)) loop.take_items(tick);
  loop.rethrow_failure();
}

}  // namespace penumbra
