#include "math/parallel.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <new>
#include <stdexcept>
#include <thread>
#include <vector>

using namespace penumbra;

TEST_CASE("nested loops from two threads visit each item once") {
  std::vector<int> visits(60000);
  const auto visit_half = [&](std::size_t half) {
    parallel_for(30, [&](std::size_t row) {
      parallel_for(1000, [&](std::size_t i) { ++visits[(half * 30 + row) * 1000 + i]; });
    });
  };
  std::thread other(visit_half, 0);
  visit_half(1);
  other.join();
  CHECK(std::count(visits.begin(), visits.end(), 1) == 60000);
}

TEST_CASE("ticks rise, on the calling thread") {
  const auto caller = std::this_thread::get_id();
  std::size_t last = 0;
  parallel_for(
      5000, [](std::size_t) {},
      [&](std::size_t done) {
        REQUIRE(std::this_thread::get_id() == caller);
        REQUIRE(done > last);
        last = done;
      });
  CHECK(last <= 5000);
}

TEST_CASE("an exception stops a loop and reaches its caller, and the next loop works") {
  std::atomic<int> begun = 0;
  const auto fail = [&](std::size_t) {
    ++begun;
    throw std::bad_alloc();
  };
  CHECK_THROWS_AS(parallel_for(100000, fail), std::bad_alloc);
  CHECK(begun < 1000);
  const auto abort = [](std::size_t) { throw std::runtime_error("aborted"); };
  CHECK_THROWS_AS(parallel_for(
                      1, [](std::size_t) {}, abort),
                  std::runtime_error);
  begun = 0;
  parallel_for(100, [&](std::size_t) { ++begun; });
  CHECK(begun == 100);
}
