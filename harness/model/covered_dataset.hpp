/// A dataset with queries that its problem's structures cannot take, such as a country with islands and lakes.
#pragma once

#include "geobound/harness/model/problem.hpp"

namespace geobound {

/// Each query is covered by simpler ones, such as boxes. A structure finds the objects in the covers, and an exact test
/// keeps those that are in the query itself. Registry::add() makes every structure work this way on such a dataset.
class CoveredDataset : public Dataset {
 public:
  /// An ordinary dataset of the problem, with the same objects, and with the covers as its queries.
  [[nodiscard]] virtual const Dataset& covers() const = 0;

  /// Turns an index that was built on covers() into one that answers the queries of this dataset, which must outlive
  /// it.
  [[nodiscard]] virtual std::unique_ptr<Index> refined(std::unique_ptr<Index> on_covers) const = 0;
};

}  // namespace geobound
