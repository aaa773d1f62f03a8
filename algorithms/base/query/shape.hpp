/// Named measurements of a built structure, such as its depth, for bounds that are inequalities.
#pragma once

#include <map>
#include <string>

namespace geobound {

using Shape = std::map<std::string, double>;

}  // namespace geobound
