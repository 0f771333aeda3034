#pragma once

#include <emscripten/val.h>

#include <array>
#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "penumbra/error.hpp"
#include "penumbra/math/numbers.hpp"

/// Between JavaScript values and C++. The TypeScript layer has checked every type already, and
/// arrays are always copied, so nothing points into the heap once a call is over.
namespace penumbra::bindings {

using emscripten::val;

inline val object(std::initializer_list<std::pair<const char*, val>> entries) {
  val result = val::object();
  for (const auto& entry : entries) result.set(entry.first, entry.second);
  return result;
}

/// A number or a list of them. Undefined is the empty list.
inline std::vector<double> read_numbers(const val& value) {
  if (value.isUndefined()) return {};
  if (value.isNumber()) return {value.as<double>()};
  return emscripten::convertJSArrayToNumberVector<double>(value);
}

/// Pairs such as `{ x, y }` or `{ re, im }`, from two lists of equal length.
template <class Pair>
std::vector<Pair> read_pairs(const val& first, const val& second) {
  const std::vector<double> a = read_numbers(first);
  const std::vector<double> b = read_numbers(second);
  std::vector<Pair> pairs(a.size());
  for (std::size_t j = 0; j < a.size(); ++j) pairs[j] = {a[j], b.at(j)};
  return pairs;
}

template <class Read>
auto read_list(const val& list, Read read) {
  std::vector<decltype(read(list))> items;
  const int count = list["length"].as<int>();
  for (int j = 0; j < count; ++j) items.push_back(read(list[j]));
  return items;
}

inline val float64_array(std::span<const double> values) {
  return val(emscripten::typed_memory_view(values.size(), values.data())).call<val>("slice");
}

/// A plain array, which unlike a typed one survives JSON.
inline val number_list(std::span<const double> values) {
  return val::global("Array").call<val>("from", float64_array(values));
}

template <class Items, class Write>
val list(const Items& items, Write write) {
  val result = val::array();
  for (const auto& item : items) result.call<void>("push", val(write(item)));
  return result;
}

/// One number from each item.
template <class Items, class Pick>
std::vector<double> column(const Items& items, Pick pick) {
  std::vector<double> values;
  values.reserve(items.size());
  for (const auto& item : items) values.push_back(std::invoke(pick, item));
  return values;
}

inline val complex_array(std::span<const Complex> values) {
  return object({{"re", float64_array(column(values, [](Complex z) { return z.real(); }))},
                 {"im", float64_array(column(values, [](Complex z) { return z.imag(); }))}});
}

inline std::vector<Complex> read_complex_array(const val& values) {
  return read_pairs<Complex>(values["re"], values["im"]);
}

inline std::vector<std::string> read_texts(const val& list) {
  return emscripten::vecFromJSArray<std::string>(list);
}

/// Numbers that are read in the order in which they were packed.
class Tape {
 public:
  explicit Tape(const val& numbers) : numbers_(read_numbers(numbers)) {}

  bool at_end() const { return next_ == numbers_.size(); }
  double number() { return numbers_.at(next_++); }
  /// An integer, or a member of an enumeration.
  template <class Whole = int>
  Whole whole() {
    return static_cast<Whole>(static_cast<int>(number()));
  }
  template <class Pair>
  Pair pair() {
    return Pair{number(), number()};
  }
  /// A count, and then that many items.
  template <class Read>
  auto list(Read read) {
    std::vector<decltype(read())> items(whole<std::size_t>());
    for (auto& item : items) item = read();
    return items;
  }

 private:
  std::vector<double> numbers_;
  std::size_t next_ = 0;
};

/// The JavaScript spellings of an enumeration, in its order.
template <class Enum, std::size_t Count>
struct Names {
  std::array<const char*, Count> names;

  val write(Enum value) const { return val(names.at(static_cast<std::size_t>(value))); }

  Enum read(const val& value) const {
    const auto name = value.as<std::string>();
    for (std::size_t j = 0; j < Count; ++j) {
      if (name == names[j]) return static_cast<Enum>(j);
    }
    throw Error(ErrorCode::internal, "", "The bindings do not know the name " + name + ".");
  }
};

}  // namespace penumbra::bindings
