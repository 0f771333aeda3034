#pragma once

#include <array>
#include <map>
#include <mutex>

namespace penumbra {

/// `Make(n)`, computed on first use and kept for the life of the program. Safe across threads.
template <auto Make>
const auto& memoised(int n) {
  static std::map<int, decltype(Make(0))> table;
  static std::mutex mutex;
  const std::lock_guard<std::mutex> lock(mutex);
  auto found = table.find(n);
  if (found == table.end()) found = table.emplace(n, Make(n)).first;
  return found->second;
}

/// For inner loops: what the memoised function `Get` returns for n ≤ Most, without a lock or a
/// search.
template <auto Get, int Most>
const auto& quickly_memoised(int n) {
  thread_local std::array<decltype(&Get(0)), Most + 1> known{};
  if (known[n] == nullptr) known[n] = &Get(n);
  return *known[n];
}

}  // namespace penumbra
