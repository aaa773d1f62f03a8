#include "geobound/harness/outside/dialogue.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include "geobound/harness/formats/clouds/mesh_text.hpp"

namespace geobound {
namespace {

constexpr std::size_t kMostReplyBytes = 4096;

}  // namespace

Reply Dialogue::ask(const std::string& request) {
  send(request);
  const std::string_view line = next_line(kMostReplyBytes);
  Words words;
  split_words(line, words);
  if (!words.empty() && words[0] == "skip") throw ProgramFailure(Status::kSkipped, "the program skips " + verb_);
  if (words.empty() || words[0] != "ok") throw nonsense(excerpt(line) + " is neither 'ok' nor 'skip'");
  Reply reply;
  for (const std::string_view word : std::span(words).subspan(1)) {
    const std::string_view name = word.substr(0, word.find('=') + 1);
    const double count = parse_number(word.substr(name.size())).value_or(-1);
    const bool is_count = count >= 0 && count <= 1e18;
    if (is_count && name == "operations=") {
      reply.operations = count;
    } else if (is_count && name == "bytes=") {
      reply.bytes = static_cast<std::size_t>(count);
    } else {
      throw nonsense(excerpt(word) + " is neither operations=N nor bytes=N");
    }
  }
  return reply;
}

void Dialogue::fetch_answers(std::size_t most_numbers, FunctionRef<std::span<const double>> take) {
  constexpr std::size_t kBytesPerNumber = 32;
  send("answers");
  Words words;
  std::vector<double> numbers;
  while (true) {
    split_words(next_line(kMostReplyBytes + kBytesPerNumber * most_numbers), words);
    if (!words.empty() && words[0] == "ok") return;
    numbers.clear();
    for (const std::string_view word : words) {
      const std::optional<double> number = parse_number(word);
      if (!number) throw nonsense(excerpt(word) + " is not a number");
      numbers.push_back(*number);
    }
    take(numbers);
  }
}

ProgramFailure Dialogue::nonsense(const std::string& cause) const {
  return {Status::kCrashed, fmt::format("a bad reply to {}: {}", verb_, cause)};
}

void Dialogue::send(const std::string& request) {
  verb_ = request.substr(0, request.find(' '));
  const std::string line = request + "\n";
  // If the program has ended, this fails. Reading its reply then finds out why.
  [[maybe_unused]] const ssize_t written = write(process_.input(), line.data(), line.size());
}

std::string_view Dialogue::next_line(std::size_t most_bytes) {
  std::size_t end = received_.find('\n', consumed_);
  while (end == std::string::npos) {
    received_.erase(0, std::exchange(consumed_, 0));
    const std::size_t searched = received_.size();
    if (searched > most_bytes) throw nonsense("the line " + excerpt(received_) + " is too long");
    receive();
    end = received_.find('\n', searched);
  }
  const std::size_t begin = std::exchange(consumed_, end + 1);
  const std::string_view line = std::string_view(received_).substr(begin, end - begin);
  return line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0));
}

void Dialogue::receive() {
  pollfd source{process_.output(), POLLIN, 0};
  for (bool is_ready = false; !is_ready;) {
    const double left =
        limits_.seconds - std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    if (left <= 0) {
      throw ProgramFailure(Status::kTimeout, fmt::format("over the time limit of {} s, waiting for a reply to {}",
                                                         limits_.seconds, verb_));
    }
    is_ready = poll(&source, 1, static_cast<int>(1000 * std::min(left, 1000.0)) + 1) > 0;
  }
  std::array<char, 1 << 16> chunk;
  const ssize_t got = read(source.fd, chunk.data(), chunk.size());
  if (got <= 0) {
    const ProgramFailure ending = process_.end();
    throw ProgramFailure(ending.status, fmt::format("no reply to {}: {}", verb_, ending.what()));
  }
  received_.append(chunk.data(), static_cast<std::size_t>(got));
}

}  // namespace geobound
