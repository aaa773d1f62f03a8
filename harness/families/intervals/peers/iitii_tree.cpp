#include "geobound/harness/families/intervals/peers/iitii_tree.hpp"

#include <fcntl.h>
#include <omp.h>
#include <unistd.h>

#include <atomic>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <sstream>

// iitii.h uses the headers above without including them, so it must come last.
#include <iitii.h>

namespace geobound {
namespace {

using Item = IitiiTree::Item;

double begin_of(const Item& item) { return item.begin; }
double end_of(const Item& item) { return item.end; }

std::string backing_file() {
  static std::atomic<int> made = 0;
  return std::filesystem::temp_directory_path() / ("iitii-" + std::to_string(getpid()) + "-" + std::to_string(++made));
}

}  // namespace

struct IitiiTree::Tree {
  using Index = iitii::iitii<double, Item, begin_of, end_of>;

  Tree(Index::builder& builder, unsigned domains) : index(builder.build(domains)) {}

  Index index;
};

IitiiTree::IitiiTree(const Item* items, std::size_t count) {
  constexpr std::size_t kItemsPerDomain = 256;
  Tree::Index::builder builder(backing_file(), items, items + count);
  tree_ = std::make_unique<Tree>(builder, static_cast<unsigned>(count / kItemsPerDomain + 1));
}

IitiiTree::~IitiiTree() = default;

void IitiiTree::overlap(double begin, double end, std::vector<Item>& found) const {
  tree_->index.overlap(begin, end, found);
}

std::size_t IitiiTree::bytes_per_item() { return sizeof(iitii::iitii_node<double, Item, begin_of, end_of>); }

}  // namespace geobound
