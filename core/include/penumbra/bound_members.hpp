#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace penumbra {

/// Specialised for a struct that has gained members, so that a structured binding still names the
/// ones that it was released with. `list` is a tuple of pointers to those.
template <class Struct>
struct BoundMembers {};

template <class Struct>
concept HasBoundMembers = requires {
  BoundMembers<Struct>::list;
};

template <std::size_t Index, class Struct>
requires HasBoundMembers<std::remove_cvref_t<Struct>>
constexpr decltype(auto) get(Struct&& value) {
  constexpr auto member = std::get<Index>(BoundMembers<std::remove_cvref_t<Struct>>::list);
  return std::forward<Struct>(value).*member;
}

}  // namespace penumbra

template <penumbra::HasBoundMembers Struct>
struct std::tuple_size<Struct>
    : std::tuple_size<std::remove_const_t<decltype(penumbra::BoundMembers<Struct>::list)>> {};

template <std::size_t Index, penumbra::HasBoundMembers Struct>
struct std::tuple_element<Index, Struct>
    : std::remove_reference<decltype(penumbra::get<Index>(std::declval<Struct&>()))> {};
