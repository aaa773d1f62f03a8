/// Wraps iitii, an implicit interval tree with an interpolation index. Its headers do not compile as C++20, so only
/// iitii_tree.cpp includes them, and that file is compiled as C++17.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace geobound {

class IitiiTree {
 public:
  /// The half-open interval [begin, end).
  struct Item {
    double begin;
    double end;
    std::uint32_t id;
  };

  /// Requires count >= 1.
  IitiiTree(const Item* items, std::size_t count);
  ~IitiiTree();

  /// Replaces the contents of `found` with the items that meet [begin, end).
  void overlap(double begin, double end, std::vector<Item>& found) const;

  /// The size of a node. There is one node for each item.
  static std::size_t bytes_per_item();

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace geobound
