/// Standard output for threads that each write a part of it.
#pragma once

#include <condition_variable>
#include <map>
#include <mutex>
#include <string>

namespace geobound {

/// Prints the texts of consecutive ranges of queries in order, whatever the order in which they arrive.
class OrderedOutput {
 public:
  explicit OrderedOutput(std::size_t first_query) : next_query_(first_query) {}

  /// Hands over the text of the queries [begin, end). If too much text is waiting for an earlier range, the caller
  /// waits too, which bounds the memory. Throws InputError if standard output cannot be written.
  void put(std::size_t begin, std::size_t end, std::string text);

  /// Says that some range will never arrive, so that nobody waits for it.
  void abandon();

 private:
  struct Part {
    std::size_t end;
    std::string text;
  };

  std::mutex mutex_;
  std::condition_variable has_advanced_;
  std::map<std::size_t, Part> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::size_t next_query_;
  bool is_abandoned_ = false;
};

}  // namespace geobound
