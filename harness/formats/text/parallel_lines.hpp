/// Parses the lines of a file on all threads.
///
/// A reader brings two parsers. The fast one knows only ordinary lines, and declines any other. The careful one reads a
/// declined line on the calling thread, and reports all errors. The file is cut into pieces at fixed places, and their
/// results are joined in order, so nothing depends on the number of threads. For example:
///
///     struct Piece : LinePiece {
///       Buffer<Point3> points;
///       void clear() { points.clear(); }
///     };
///     parse_lines<Piece>(
///         lines, [&](std::string_view line, Piece& piece) { return add_if_ordinary(line, piece.points); },
///         [&](std::span<Piece> pieces) { append_pieces(lines, pieces, &Piece::points, points); },
///         [&] { return add_carefully(lines, points); });
#pragma once

#include <concepts>
#include <cstring>
#include <span>

#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// The base of what the fast parser makes of a run of lines. It is aligned so that no two threads share a cache line.
struct alignas(kCacheLine) LinePiece {
  std::size_t line_count = 0;  // The lines accepted so far.
  std::size_t first_line = 0;  // The number of the first of them in the file. It is known only when pieces are joined.
};

namespace detail {

/// Hands out the text after the reader's current line in rounds, each cut into blocks of whole lines.
///
/// A declined line ends its round, and the work on later blocks is lost. A round is therefore no longer than the run
/// of accepted text before it, which keeps the total work linear however many lines are declined.
class LineRounds {
 public:
  /// What became of one block.
  struct Block {
    std::string_view rest;  // parse() gets whole lines here, and leaves those from the first declined one on.
    LinePiece* piece = nullptr;
  };

  explicit LineRounds(LineReader& lines) : lines_(&lines) {}

  /// Starts a round, and returns the number of its blocks.
  std::size_t start();

  /// Calls parse(i, block) in parallel, moves the reader past the accepted lines, and returns how many blocks count.
  std::size_t run(FunctionRef<std::size_t, Block&> parse);

  /// How many lines the careful parser must read before the next round.
  [[nodiscard]] std::size_t careful_lines() const { return careful_lines_; }

 private:
  [[nodiscard]] std::string_view text_from(std::size_t begin, std::size_t length) const;

  LineReader* lines_;
  std::size_t accepted_bytes_ = 0;  // Since the last declined line.
  std::size_t round_bytes_ = 0;
  std::size_t careful_lines_ = 0;
  bool reads_in_place_ = false;
  std::string_view buffered_;  // The text of the round, unless each thread reads its own.
};

/// Parses the lines of `text`, which ends with LF, and returns the text from the first declined line on.
template <class Piece>
std::string_view parse_block(std::string_view text, Piece& piece, const auto& fast) {
  const bool has_returns = text.find('\r') != std::string_view::npos;
  while (!text.empty()) {
    const std::size_t length = text.find('\n');
    std::string_view line = text.substr(0, length);
    if (has_returns && line.ends_with('\r')) line.remove_suffix(1);
    // LineReader ends a line at a lone CR, and removes byte-order marks and Ctrl-Z.
    if (has_returns && line.find('\r') != std::string_view::npos) break;
    if (line.starts_with('\xEF') || line.ends_with('\x1A') || !fast(line, piece)) break;
    ++piece.line_count;
    text.remove_prefix(length + 1);
  }
  return text;
}

/// The room for a list of `size` elements that will grow as the rest of the file is read.
std::size_t foreseen_capacity(const LineReader& lines, std::size_t size);

}  // namespace detail

/// Reads the rest of the file, or until careful() returns false. A Piece has clear(), after which it is used again.
///
/// - fast(line, piece) runs on any thread. It returns false, with the piece unchanged, to decline the line. The line
///   has no line end, and its bytes are not recoded, so decline it if a field that you keep is not ASCII. The view dies
///   with the call. CR or LF follows it, and then kReadSlack bytes that may be read but mean nothing.
/// - join(pieces) gets the next pieces in the order of the file. Some may be empty.
/// - careful() reads lines.line(), and may move on to further lines. It gets some ordinary lines too.
///
/// fast() never runs at the same time as the other two, so it may read what they change.
template <std::derived_from<LinePiece> Piece>
void parse_lines(LineReader& lines, const auto& fast, const auto& join, const auto& careful) {
  detail::LineRounds rounds(lines);
  std::vector<Piece> pieces;
  while (true) {
    pieces.resize(std::max(pieces.size(), rounds.start()));
    const std::size_t count = rounds.run([&](std::size_t i, detail::LineRounds::Block& block) {
      pieces[i].clear();
      pieces[i].line_count = 0;
      block = {detail::parse_block(block.rest, pieces[i], fast), &pieces[i]};
    });
    if (count > 0) join(std::span(pieces).first(count));
    for (std::size_t i = 0; i < rounds.careful_lines(); ++i) {
      if (!lines.next() || !careful()) return;
    }
  }
}

/// Appends the list `member` of each piece to `all`, in parallel. The size of the file tells how much room to reserve.
template <class Piece, class List, class T>
void append_pieces(const LineReader& lines, std::span<Piece> pieces, List Piece::* member, Buffer<T>& all) {
  std::vector<std::size_t> starts{all.size()};
  for (const Piece& piece : pieces) starts.push_back(starts.back() + (piece.*member).size());
  if (starts.back() > all.capacity()) all.reserve(detail::foreseen_capacity(lines, starts.back()));
  all.resize(starts.back());
  NoCounter ops;
  parallel_tasks(pieces.size(), ops, [&](std::size_t i, NoCounter& /*branch*/) {
    std::copy_n((pieces[i].*member).data(), (pieces[i].*member).size(), all.data() + starts[i]);
  });
}

}  // namespace geobound
