/// A library that is loaded only when a file needs it. Linking it instead would slow every start of the program, and
/// the program would not start at all where the library is missing.
#pragma once

#include <dlfcn.h>

#include <string>
#include <utility>

#include "geobound/harness/errors.hpp"

/// The function `name` of the library, with the type that the library's header declares for it.
#define GEOBOUND_LOAD(library, name) (library).function<decltype(name)>(#name)

namespace geobound {

/// The library stays loaded until the program ends, so its functions outlive this object. Example:
///
///     const SharedLibrary library("libhts.so.3", {"calls.bcf", "BCF", "htslib", "libhts-dev"});
///     const auto version = GEOBOUND_LOAD(library, hts_version);
///
/// Throws: InputError, naming the format and the package, if the library or a function is missing.
class SharedLibrary {
 public:
  /// Why the library is wanted, for the error message.
  struct Need {
    std::string file;
    std::string format;
    std::string library;
    std::string package;
  };

  /// The error for a build that was configured without the library.
  static InputError not_built(const Need& need) {
    return missing(need, "this build has no support for it", ", and build geobound again");
  }

  SharedLibrary(const std::string& soname, Need need)
      : need_(std::move(need)), handle_(dlopen(soname.c_str(), RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE)) {
    if (handle_ == nullptr) throw missing(need_, soname + " cannot be loaded");
  }

  template <class Function>
  [[nodiscard]] Function* function(const char* name) const {
    void* const address = dlsym(handle_, name);
    if (address == nullptr) throw missing(need_, std::string("the installed version lacks ") + name);
    return reinterpret_cast<Function*>(address);
  }

 private:
  static InputError missing(const Need& need, const std::string& cause, const std::string& next_step = "") {
    return {need.file, 1,
            "reading " + need.format + " needs " + need.library + ", but " + cause + "; install the package " +
                need.package + next_step};
  }

  Need need_;
  void* handle_;
};

}  // namespace geobound
