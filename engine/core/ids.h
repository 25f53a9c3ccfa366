// Typed indices, and the containers that they index.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <ranges>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace chartwright {

enum class ItemId : std::uint32_t {};
enum class ArcId : std::uint32_t {};
enum class SymbolId : std::uint32_t {};
enum class RuleId : std::uint32_t {};

/// A position between words, or a state of an input lattice.
using Vertex = std::uint32_t;

template <class Id>
concept Identifier = std::is_enum_v<Id> && std::is_same_v<std::underlying_type_t<Id>, std::uint32_t>;

template <Identifier Id>
inline constexpr Id none{UINT32_MAX};

template <Identifier Id>
constexpr std::uint32_t indexOf(Id id) {
    return static_cast<std::uint32_t>(id);
}

template <Identifier Id>
constexpr Id idAt(std::size_t index) {
    return static_cast<Id>(index);
}

/// The ids from `first` up to, but not including, `last`.
template <Identifier Id>
constexpr auto idRange(std::size_t first, std::size_t last) {
    return std::views::iota(static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(last)) |
           std::views::transform([](std::uint32_t index) { return Id{index}; });
}

/// Two 32-bit numbers as one hash key.
constexpr std::uint64_t pairKey(std::uint32_t high, std::uint32_t low) {
    return (std::uint64_t{high} << 32U) | low;
}

/// Sorts, and keeps each value once.
template <class Vector>
void sortDistinct(Vector& values) {
    std::ranges::sort(values);
    values.erase(std::ranges::unique(values).begin(), values.end());
}

/// What `make` gives for each element, in order.
template <std::ranges::range Range, class Make>
auto vectorOf(Range&& elements, Make make) {
    std::vector<std::decay_t<std::invoke_result_t<Make&, std::ranges::range_reference_t<Range>>>> values;
    if constexpr (std::ranges::sized_range<Range>) {
        values.reserve(std::ranges::size(elements));
    }
    for (auto&& element : elements) {
        values.push_back(std::invoke(make, element));
    }
    return values;
}

/// The elements that `keeps` accepts, in order.
template <std::ranges::range Range, class Predicate>
auto filtered(Range&& elements, Predicate keeps) {
    std::vector<std::ranges::range_value_t<Range>> kept;
    std::ranges::copy_if(elements, std::back_inserter(kept), keeps);
    return kept;
}

/// Removes the last element, which must be there, and gives it.
template <class Vector>
auto takeLast(Vector& stack) {
    auto last = std::move(stack.back());
    stack.pop_back();
    return last;
}

/// A copy of the map's value for the key, or `otherwise` if it has none.
template <class Map, class Key>
Map::mapped_type valueOr(const Map& map, const Key& key, const typename Map::mapped_type& otherwise) {
    const auto found = map.find(key);
    return found == map.end() ? otherwise : found->second;
}

/// The largest that `measure` gives for any element, but at least `least`.
template <std::ranges::range Range, class Measure>
double largestOf(Range&& elements, double least, Measure measure) {
    for (auto&& element : elements) {
        least = std::max(least, std::invoke(measure, element));
    }
    return least;
}

/// A vector that only ids of one kind can index.
template <Identifier Id, class T>
class IdVector {
public:
    IdVector() = default;
    explicit IdVector(std::size_t size, const T& value = T()) : values_(size, value) {}

    decltype(auto) operator[](Id id) { return values_[indexOf(id)]; }
    decltype(auto) operator[](Id id) const { return values_[indexOf(id)]; }

    Id add(T value) {
        values_.push_back(std::move(value));
        return idAt<Id>(values_.size() - 1);
    }
    void resize(std::size_t size, const T& value = T()) { values_.resize(size, value); }

    std::size_t size() const { return values_.size(); }
    bool empty() const { return values_.empty(); }
    auto ids() const { return idRange<Id>(0, size()); }
    auto begin() const { return values_.begin(); }
    auto end() const { return values_.end(); }
    auto begin() { return values_.begin(); }
    auto end() { return values_.end(); }

private:
    std::vector<T> values_;
};

/// A fixed list of values for each id, all in one array.
template <Identifier Id, class T>
class Groups {
public:
    Groups() = default;

    /// Calls `list(add)` twice; it must call `add(id, value)` for the same pairs each time.
    template <class List>
    Groups(std::size_t idCount, List list) : starts_(idCount + 2) {
        list([this](Id id, const T&) { ++starts_[std::size_t{indexOf(id)} + 2]; });
        for (std::size_t i = 2; i < starts_.size(); ++i) {
            starts_[i] += starts_[i - 1];
        }
        values_.resize(starts_.back());
        list([this](Id id, const T& value) { values_[starts_[std::size_t{indexOf(id)} + 1]++] = value; });
    }

    std::span<const T> operator[](Id id) const {
        const std::size_t index = indexOf(id);
        return {values_.data() + starts_[index], values_.data() + starts_[index + 1]};
    }

private:
    std::vector<std::uint32_t> starts_;
    std::vector<T> values_;
};

} // namespace chartwright
