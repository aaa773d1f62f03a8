/// A non-owning callable. It keeps the oneTBB and OpenMP headers out of every file that runs something in parallel.
#pragma once

#include <concepts>
#include <type_traits>

namespace geobound {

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
