/// Debian's iitii is a fork that keeps its nodes in a file, and counts its queries in members that all threads write.
/// Three specialisations for our node type remove both costs, so that neither the disk nor contention is timed.
#include "geobound/harness/families/intervals/peers/iitii_tree.hpp"

#include <omp.h>

// iitii.h uses OpenMP without including it, so it must come last.
#include <iitii.h>

namespace geobound {
namespace {

using Item = IitiiTree::Item;

double begin_of(const Item& item) { return item.begin; }
double end_of(const Item& item) { return item.end; }

using IitiiNode = iitii::iitii_node<double, Item, begin_of, end_of>;
using IitiiIndex = iitii::iitii<double, Item, begin_of, end_of>;

}  // namespace
}  // namespace geobound

/// The nodes are in an ordinary vector, as in the original iitii.
template <>
class mmap_allocator_namespace::mmappable_vector<geobound::IitiiNode> : public std::vector<geobound::IitiiNode> {
 public:
  using vector::vector;
  void munmap_file() {}
};

/// Only the builder may call the constructor of the index. This one hands it the nodes, and no file.
template <>
class iitii::iit_mm_builder_base<geobound::IitiiIndex, geobound::Item, geobound::IitiiNode> {
 public:
  static geobound::IitiiIndex build(const geobound::Item* items, std::size_t count, unsigned domains) {
    mmappable_vector<geobound::IitiiNode> nodes(items, items + count);
    return {nodes, "", domains};
  }
};

/// iitii's query without its statistics: climb from the predicted leaf until the subtree holds the whole answer.
template <>
std::size_t geobound::IitiiIndex::overlap(double begin, double end, std::vector<geobound::Item>& found) const {
  const auto holds_answer = [&](Rank node) {
    return node < nodes.size() && nodes[node].outside_max_end <= begin && end <= nodes[node].outside_min_beg;
  };
  Rank top = predict_leaf(begin);
  if (top == nrank) top = root;
  while (top != root && !holds_answer(top)) top = parent(top);
  found.clear();
  return scan(top, begin, end, found);
}

namespace geobound {

struct IitiiTree::Tree {
  Tree(const Item* items, std::size_t count, unsigned domains)
      : index(IitiiIndex::builder::build(items, count, domains)) {}

  IitiiIndex index;
};

IitiiTree::IitiiTree(const Item* items, std::size_t count) {
  constexpr std::size_t kItemsPerDomain = 64;  // Quicker than 16, 256 or 2048, on a million intervals.
  tree_ = std::make_unique<Tree>(items, count, static_cast<unsigned>(count / kItemsPerDomain + 1));
}

IitiiTree::~IitiiTree() = default;

void IitiiTree::overlap(double begin, double end, std::vector<Item>& found) const {
  tree_->index.overlap(begin, end, found);
}

std::size_t IitiiTree::bytes_per_item() { return sizeof(IitiiNode); }

}  // namespace geobound
