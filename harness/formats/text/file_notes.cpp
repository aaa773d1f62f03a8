#include "geobound/harness/formats/text/file_notes.hpp"

#include <cstdio>
#include <exception>
#include <utility>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/side_by_side.hpp"

namespace geobound {
namespace {

/// What a reader had to say, kept back until it is that reader's turn.
class HeldMessages {
 public:
  /// The list to which warn() adds on this thread. If it is null, warn() prints.
  static std::vector<std::string>*& current() {
    thread_local std::vector<std::string>* list = nullptr;
    return list;
  }

  void hold_during(FunctionRef<> read) {
    std::vector<std::string>* const outer = std::exchange(current(), &warnings_);
    try {
      read();
    } catch (...) {
      error_ = std::current_exception();
    }
    current() = outer;
  }

  void release() const {
    for (const std::string& warning : warnings_) warn(warning);
    if (error_) std::rethrow_exception(error_);
  }

 private:
  std::vector<std::string> warnings_;
  std::exception_ptr error_;
};

}  // namespace

void read_side_by_side(FunctionRef<> first, FunctionRef<> second) {
  HeldMessages of_first;
  HeldMessages of_second;
  detail::run_both([&] { of_first.hold_during(first); }, [&] { of_second.hold_during(second); });
  of_first.release();
  of_second.release();
}

void note_unlocated(const ReadOptions& options, std::size_t id, std::size_t line, const std::string& cause) {
  if (options.strict) throw RecordError(cause + "; --strict refuses a record with no location");
  if (options.notes == nullptr) throw RecordError(cause + ", so the record has no location");
  if (options.notes->unlocated.empty()) options.notes->first_unlocated_line = line;
  options.notes->unlocated.push_back(checked_object_count(id));
}

void warn(const std::string& message) {
  if (HeldMessages::current() != nullptr) return HeldMessages::current()->push_back(message);
  std::fprintf(stderr, "geobound: %s\n", message.c_str());
}

void warn(const std::string& file, std::size_t line, const std::string& message) {
  warn(InputError(file, line, message).what());
}

}  // namespace geobound
