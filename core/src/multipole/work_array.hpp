#pragma once

#include <memory>
#include <vector>

namespace penumbra::multipole {

/// Leaves new elements as it finds them, unless they are given a value.
template <class T>
struct NonClearingAllocator : std::allocator<T> {
  template <class U>
  struct rebind {
    using other = NonClearingAllocator<U>;
  };

  template <class U, class... Arguments>
  void construct(U* at, const Arguments&... arguments) {
    if constexpr (sizeof...(Arguments) == 0) {
      ::new (static_cast<void*>(at)) U;
    } else {
      ::new (static_cast<void*>(at)) U(arguments...);
    }
  }
};

/// A vector that is not cleared when it is sized, which would take a tenth of the time of a sum.
template <class T>
using WorkArray = std::vector<T, NonClearingAllocator<T>>;

}  // namespace penumbra::multipole
