/// iitii, an implicit interval tree with an interpolation index, behind a wall: its headers need C++17.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace geobound {

class IitiiTree {
 public:
  /// Half-open.
  struct Item {
    double begin;
    double end;
    std::uint32_t id;
  };

  /// Takes at least one item.
  IitiiTree(const Item* items, std::size_t count);
  ~IitiiTree();

  void overlap(double begin, double end, std::vector<Item>& found) const;

  /// Its nodes are in a mapped file, where the heap statistics do not see them.
  static std::size_t bytes_per_item();

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace geobound
