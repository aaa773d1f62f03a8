/// A reference to a callable. A function that takes one need not be a template, so it can live in a .cpp file. That
/// keeps the oneTBB and OpenMP headers out of the many files that run something in parallel.
#pragma once

#include <concepts>
#include <type_traits>

namespace geobound {

/// Refers to a lambda or other function object that takes `Arguments`. Unlike std::function, it neither copies the
/// callable nor allocates. Any result of the callable is discarded.
///
/// Requires: the callable outlives the FunctionRef, and can be called when const (so no `mutable` lambda).
/// Throws: whatever the callable throws.
/// Bounds: O(1); a call costs one indirect jump more than the callable does.
/// Thread safety: that of the callable.
///
/// Example:
///
///     int total = 0;
///     const auto add = [&](int amount) { total += amount; };
///     const FunctionRef<int> reference(add);
///     reference(5);
///     assert(total == 5);
template <class... Arguments>
class FunctionRef {
 public:
  template <std::invocable<Arguments...> F>
    requires(!std::same_as<F, FunctionRef>)
  FunctionRef(const F& function)  // NOLINT(google-explicit-constructor): it stands in for a lambda
      : function_(&function),
        call_([](const void* erased, Arguments... arguments) { (*static_cast<const F*>(erased))(arguments...); }) {}

  void operator()(Arguments... arguments) const { call_(function_, arguments...); }

 private:
  const void* function_;
  void (*call_)(const void*, Arguments...);
};

}  // namespace geobound
