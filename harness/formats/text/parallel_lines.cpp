#include "geobound/harness/formats/text/parallel_lines.hpp"

#include <atomic>

namespace geobound::detail {
namespace {

constexpr std::size_t kBlockBytes = 1 << 17;  // Stays in a core's own cache while it is parsed.
constexpr std::size_t kShortestRound = 1 << 12;
constexpr std::size_t kLongestRound = 1 << 23;
constexpr std::size_t kLongestBufferedRound = 1 << 21;

/// A block has the lines that start in it, so its last line reaches into the next block. If it reaches further than the
/// second of these, the careful parser gets it.
constexpr std::size_t kUsualOverhang = 1 << 9;
constexpr std::size_t kLongestOverhang = 1 << 16;

constexpr std::size_t kMostCarefulLines = 1024;

}  // namespace

std::size_t LineRounds::start() {
  reads_in_place_ = accepted_bytes_ > kBlockBytes && lines_->bytes_left() > 0;
  if (lines_->has_put_back()) {
    round_bytes_ = 0;
  } else if (reads_in_place_) {
    round_bytes_ = std::min({accepted_bytes_, kLongestRound, lines_->bytes_left()});
  } else {
    round_bytes_ = std::clamp(accepted_bytes_, kShortestRound, kLongestBufferedRound);
    buffered_ = lines_->peek_text(round_bytes_ + kLongestOverhang);
    buffered_.remove_suffix(std::min(buffered_.size(), kReadSlack));
    round_bytes_ = std::min(round_bytes_, buffered_.size());
  }
  return ceil_div(round_bytes_, kBlockBytes);
}

std::string_view LineRounds::text_from(std::size_t begin, std::size_t length) const {
  if (!reads_in_place_) return buffered_.substr(begin, length);
  thread_local std::vector<char> scratch(1 + kBlockBytes + kLongestOverhang + kReadSlack);
  return {scratch.data(), lines_->read_ahead(begin, std::span(scratch).first(length))};
}

std::size_t LineRounds::run(FunctionRef<std::size_t, Block&> parse) {
  struct Outcome {
    LinePiece* piece = nullptr;
    std::size_t bytes = 0;
    bool is_whole = false;
  };
  std::vector<Outcome> outcomes(ceil_div(round_bytes_, kBlockBytes));
  std::atomic<std::size_t> next_block = 0;
  std::atomic<bool> has_declined = false;
  // Tasks take the blocks in order, so that none starts beyond a declined line.
  run_tasks(outcomes.size(), [&](std::size_t /*task*/) {
    if (has_declined) return;
    const std::size_t i = next_block++;
    // The byte before a block tells whether a line starts with the block.
    const std::size_t begin = i == 0 ? 0 : i * kBlockBytes - 1;
    const std::size_t length = std::min(round_bytes_, (i + 1) * kBlockBytes) - begin;
    std::string_view text = text_from(begin, length + kUsualOverhang);
    if (text.find('\n', length - 1) == std::string_view::npos) text = text_from(begin, length + kLongestOverhang);
    const std::size_t last_end = text.find('\n', length - 1);
    const bool has_last_line = last_end != std::string_view::npos;
    text = text.substr(0, (has_last_line ? last_end : text.rfind('\n')) + 1);
    if (i > 0) text.remove_prefix(text.find('\n') + 1);
    Block block{text};
    parse(i, block);
    outcomes[i] = {block.piece, text.size() - block.rest.size(), has_last_line && block.rest.empty()};
    if (!outcomes[i].is_whole) has_declined = true;
  });

  const std::size_t lines_before = lines_->line_number();
  std::size_t count = 0;
  std::size_t bytes = 0;
  std::size_t lines = 0;
  for (const Outcome& outcome : outcomes) {
    outcome.piece->first_line = lines_before + lines + 1;
    ++count;
    bytes += outcome.bytes;
    lines += outcome.piece->line_count;
    if (!outcome.is_whole) break;
  }
  lines_->skip(bytes, lines);
  if (bytes == 0) {
    // If every line is odd, we try less and less often.
    careful_lines_ = std::clamp<std::size_t>(2 * careful_lines_, 1, kMostCarefulLines);
  } else {
    careful_lines_ = has_declined ? 1 : 0;
  }
  accepted_bytes_ = careful_lines_ > 0 ? 0 : accepted_bytes_ + bytes;
  return bytes == 0 ? 0 : count;
}

std::size_t foreseen_capacity(const LineReader& lines, std::size_t size) {
  constexpr double kMargin = 1.05;
  if (lines.bytes_left() == 0) return lines.bytes_read() == 0 ? 2 * size : size + size / 8;
  double growth = kMargin * (1 + static_cast<double>(lines.bytes_left()) / static_cast<double>(lines.bytes_read() + 1));
  // The start of a file may not be typical. So we approach a distant goal in steps, of which only the last is large.
  while (growth > 16) growth /= 8;
  // Even if the guess is too low again and again, each element is moved only a few times.
  growth = std::max(growth, size < kShortestRound ? 2 : kMargin);
  return static_cast<std::size_t>(growth * static_cast<double>(size));
}

}  // namespace geobound::detail
