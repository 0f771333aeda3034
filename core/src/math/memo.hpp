#pragma once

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

}  // namespace penumbra
