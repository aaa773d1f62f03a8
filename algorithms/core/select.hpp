/// Quickselect whose partition has no branch that depends on the data. O(n) on all but contrived input.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "algorithms/core/counter.hpp"
#include "algorithms/core/sampling.hpp"

namespace geobound {
namespace detail {

/// Moves the elements that pass to the front, and returns their number.
template <class T>
std::size_t partition_without_branches(std::span<T> elements, const auto& passes, Counter auto& ops) {
  T* front = elements.data();
  for (T& slot : elements) {
    const T element = slot;
    const bool passed = passes(slot);
    slot = *front;
    *front = element;
    front += static_cast<std::size_t>(passed);
  }
  ops.add(elements.size());
  return static_cast<std::size_t>(front - elements.data());
}

/// A key whose rank is probably near `rank`.
template <class T>
double pivot_near(std::span<T> elements, std::size_t rank, const auto& key_of) {
  constexpr std::size_t kSamples = 31;
  if (elements.size() < 32 * kSamples) {
    const double a = key_of(elements.front());
    const double b = key_of(elements[elements.size() / 2]);
    return std::max(std::min(a, b), std::min(std::max(a, b), key_of(elements.back())));
  }
  std::array<double, kSamples> sample;
  for (std::size_t i = 0; i < kSamples; ++i)
    sample[i] = key_of(elements[sample_position(i, kSamples, elements.size())]);
  std::ranges::sort(sample);
  // Aiming a little toward the middle leaves the rank in the smaller part.
  return sample[1 + rank * (kSamples - 2) / elements.size()];
}

}  // namespace detail

/// Reorders the elements so that no key among the first `count` is above a key among the others.
template <class T>
void select_smallest(std::span<T> elements, std::size_t count, const auto& key_of, Counter auto& ops) {
  constexpr int kMostRounds = 64;
  for (int round = 0; count > 0 && count < elements.size(); ++round) {
    if (round == kMostRounds) {
      const auto less = [&](const T& a, const T& b) { return key_of(a) < key_of(b); };
      return std::nth_element(elements.begin(), elements.begin() + count, elements.end(), counted(less, ops));
    }
    const double pivot = detail::pivot_near(elements, count, key_of);
    std::size_t front =
        detail::partition_without_branches(elements, [=](const T& e) { return key_of(e) < pivot; }, ops);
    if (front == 0) {
      front = detail::partition_without_branches(elements, [=](const T& e) { return key_of(e) <= pivot; }, ops);
      if (count <= front) return;
    }
    if (count < front) {
      elements = elements.first(front);
    } else {
      elements = elements.subspan(front);
      count -= front;
    }
  }
}

}  // namespace geobound
