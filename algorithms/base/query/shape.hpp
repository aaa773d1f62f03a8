/// Named measurements of a built structure, which its optional member shape() returns, such as {{"depth", 12}}. Claims
/// read them by name, to check a statement such as "the depth is at most log2(2n) + 1".
#pragma once

#include <map>
#include <string>

namespace geobound {

using Shape = std::map<std::string, double>;

}  // namespace geobound
