#include "geobound/harness/formats/maps/map_attributes.hpp"

#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {

std::size_t position_of_name(std::span<const std::string> names, std::string_view wanted) {
  auto found = std::ranges::find(names, wanted);
  if (found == names.end()) found = std::ranges::find(names, lower_case(wanted), lower_case);
  return found - names.begin();
}

std::string name_list(std::span<const std::string> names) {
  constexpr std::size_t kMostNames = 200;
  std::string list;
  for (const std::string& name : names.first(std::min(names.size(), kMostNames)))
    list += (list.empty() ? "" : ", ") + excerpt(name);
  return names.size() > kMostNames ? list + ", ..." : list;
}

InputError no_such_attribute(const LineReader& lines, std::span<const std::string> attributes) {
  return InputError{lines.name() + ": --label: there is no attribute " + excerpt(lines.options().label) + "; " +
                    (attributes.empty() ? "the file has no attributes" : "choose from " + name_list(attributes))};
}

std::size_t choose_layer(const LineReader& lines, std::span<const std::string> layers) {
  const std::string& wanted = lines.options().layer;
  if (layers.empty()) throw InputError(lines.name() + ": the file has no layer with geometry");
  if (wanted.empty() && layers.size() == 1) return 0;
  if (wanted.empty()) {
    throw InputError(lines.name() + ": there are several layers; choose with --layer or --query-layer from " +
                     name_list(layers));
  }
  const std::size_t found = position_of_name(layers, wanted);
  if (found == layers.size())
    throw InputError(lines.name() + ": there is no layer " + excerpt(wanted) + "; choose from " + name_list(layers));
  if (std::ranges::count(layers, layers[found]) > 1)
    throw InputError(lines.name() + ": several layers are named " + excerpt(wanted));
  return found;
}

}  // namespace geobound
