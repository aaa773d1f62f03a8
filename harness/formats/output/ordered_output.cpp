#include "geobound/harness/formats/output/ordered_output.hpp"

#include "geobound/harness/formats/output/answer_text.hpp"

namespace geobound {

void OrderedOutput::put(std::size_t begin, std::size_t end, std::string text) {
  constexpr std::size_t kMostWaitingBytes = 1 << 23;
  std::unique_lock lock(mutex_);
  has_advanced_.wait(lock, [&] { return is_abandoned_ || begin == next_query_ || waiting_bytes_ < kMostWaitingBytes; });
  if (is_abandoned_) return;
  waiting_bytes_ += text.size();
  waiting_.emplace(begin, Part{end, std::move(text)});
  // Only one thread can take the next part out of the map, so it may write without the lock.
  while (auto node = waiting_.extract(next_query_)) {
    waiting_bytes_ -= node.mapped().text.size();
    lock.unlock();
    print_text(node.mapped().text);
    lock.lock();
    next_query_ = node.mapped().end;
    has_advanced_.notify_all();
  }
}

void OrderedOutput::abandon() {
  const std::scoped_lock lock(mutex_);
  is_abandoned_ = true;
  has_advanced_.notify_all();
}

}  // namespace geobound
