#include "geobound/harness/formats/maps/kml_text.hpp"

#include "geobound/harness/formats/maps/map_attributes.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

constexpr std::string_view kXmlSpace = " \t\r\n";

std::string_view without_xml_space(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kXmlSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kXmlSpace) + 1);
}

/// Steps from tag to tag. Comments, declarations and CDATA sections are passed over.
class XmlTags {
 public:
  explicit XmlTags(std::string_view text) : text_(text) {}

  bool next() {
    while ((begin_ = text_.find('<', end_)) != std::string_view::npos) {
      const std::string_view rest = text_.substr(begin_);
      const bool is_data = rest.starts_with("<![CDATA[");
      const std::string_view of_others = rest.starts_with("<!--") ? "-->" : ">";
      const std::size_t length = rest.find(is_data ? "]]>" : of_others);
      if (length == std::string_view::npos) return false;
      end_ = begin_ + length + 1;
      tag_ = rest.substr(1, length - 1);
      if (rest[1] != '!' && rest[1] != '?') return true;
    }
    return false;
  }

  [[nodiscard]] bool closes() const { return tag_.starts_with('/'); }
  [[nodiscard]] bool opens() const { return !closes() && !tag_.ends_with('/'); }
  [[nodiscard]] std::size_t begin() const { return begin_; }
  [[nodiscard]] std::size_t end() const { return end_; }

  /// Without a prefix such as "gx:".
  [[nodiscard]] std::string_view name() const {
    std::string_view name = tag_.substr(closes() ? 1 : 0);
    name = name.substr(0, name.find_first_of(" \t\r\n/"));
    return name.substr(name.find(':') + 1);
  }

  /// The text from this tag to the next one.
  [[nodiscard]] std::string_view content() const {
    const std::string_view rest = without_xml_space(text_.substr(end_));
    if (rest.starts_with("<![CDATA[")) return without_xml_space(rest.substr(9, rest.find("]]>") - 9));
    return without_xml_space(rest.substr(0, rest.find('<')));
  }

 private:
  std::string_view text_;
  std::string_view tag_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

/// Blanks separate the vertices, and commas the two or three numbers of each.
void check_kml_coordinates(std::string_view text) {
  for (std::size_t numbers = 1; !text.empty(); ++numbers) {
    const std::string_view number = text.substr(0, text.find_first_of(", \t\r\n"));
    parse_coordinate(number);
    text = without_xml_space(text.substr(number.size()));
    if (text.starts_with(',')) {
      text = without_xml_space(text.substr(1));
      if (!text.empty()) continue;
    }
    if (numbers != 2 && numbers != 3) throw RecordError("a vertex in KML is two or three numbers with commas between");
    numbers = 0;
  }
}

std::string plain_xml_name(std::string_view text) {
  std::string name = as_utf8(text);
  for (const auto& [entity, c] : {std::pair("&lt;", "<"), std::pair("&gt;", ">"), std::pair("&apos;", "'"),
                                  std::pair("&quot;", "\""), std::pair("&amp;", "&")}) {
    for (std::size_t at = name.find(entity); at != std::string::npos; at = name.find(entity, at + 1))
      name.replace(at, std::string_view(entity).size(), c);
  }
  return name;
}

bool is_kml_geometry(std::string_view tag) {
  return tag == "Point" || tag == "LineString" || tag == "LinearRing" || tag == "Polygon" || tag == "MultiGeometry";
}

/// `previous` is the name of the tag before this one.
void check_kml_tag(const XmlTags& tags, std::string_view previous, std::span<const std::string_view> open,
                   const std::vector<std::string>& own_files) {
  if (tags.name() == "coordinates") check_kml_coordinates(tags.content());
  if (tags.name() == "Placemark" && std::ranges::count(open, "Placemark") > 0)
    throw RecordError("a Placemark lies in another");
  // GDAL would keep one of the two, and say nothing.
  if (is_kml_geometry(tags.name()) && is_kml_geometry(previous) && !open.empty() && open.back() != "MultiGeometry")
    throw RecordError("KML allows only one geometry in " + excerpt(open.back()));
  const bool is_link = tags.name() == "href" && open.size() >= 2 && open[open.size() - 2] == "NetworkLink";
  if (is_link && std::ranges::count(own_files, plain_xml_name(tags.content())) == 0) {
    throw RecordError("a NetworkLink points to another source, " + excerpt(tags.content()) +
                      ", and only local files that hold their own features are read");
  }
}

}  // namespace

void KmlText::add(const LineReader& lines, std::string_view text, const std::string& name,
                  const std::vector<std::string>& own_files) {
  const std::size_t first_folder = folders_.size();
  const std::size_t first_placemark = placemarks_.size();
  std::vector<std::string_view> open;
  std::vector<std::size_t> starts;  // For each open element, where it begins in the text, or its place in folders_.
  const auto is_folder = [](std::string_view tag) { return tag == "Folder" || tag == "Document"; };
  XmlTags tags(text);
  try {
    if (!starts_like_kml(text)) throw RecordError("the text is not KML");
    for (std::string_view previous; tags.next(); previous = tags.name()) {
      const std::string_view tag = tags.name();
      if (!tags.closes()) {
        if (tags.opens()) check_kml_tag(tags, previous, open, own_files);
        if (tags.opens() && tag == "name" && !open.empty() && is_folder(open.back()))
          folders_[starts.back()].name = plain_xml_name(tags.content());
        open.push_back(tag);
        starts.push_back(is_folder(tag) ? folders_.size() : tags.begin());
        if (is_folder(tag)) folders_.push_back({"", placemarks_.size(), 0});
      }
      if (tags.opens()) continue;
      if (open.empty() || open.back() != tag) throw RecordError("not valid XML: " + excerpt(tag) + " is not open");
      if (is_folder(tag)) folders_[starts.back()].end = placemarks_.size();
      const auto element = [&] { return as_utf8(text.substr(starts.back(), tags.end() - starts.back())); };
      has_pictures_ |= tag.ends_with("Overlay");
      if (tag == "Schema") schemas_ += element();
      if (tag == "Placemark") placemarks_.push_back(element());
      open.pop_back();
      starts.pop_back();
    }
    if (!open.empty())
      throw RecordError("the KML ends before " + excerpt(open.back()) + " is closed; it may be cut short");
  } catch (const RecordError& error) {
    const auto line = static_cast<std::size_t>(std::ranges::count(text.substr(0, tags.end()), '\n')) + 1;
    throw InputError(lines.name(), line, error.what());
  }
  if (!name.empty() && (folders_.size() == first_folder || folders_[first_folder].name != name))
    folders_.push_back({name, first_placemark, placemarks_.size()});
}

KmlText::Document KmlText::chosen(const LineReader& lines) const {
  if (placemarks_.empty() && has_pictures_) throw InputError(lines.name() + ": the KML has pictures, but no Placemark");
  std::vector<bool> is_chosen(placemarks_.size(), lines.options().layer.empty());
  if (!lines.options().layer.empty()) {
    std::vector<std::string> names;
    names.reserve(folders_.size());
    for (const Folder& folder : folders_) names.push_back(folder.name);
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    std::erase(names, "");
    const std::string& wanted = names[choose_layer(lines, names)];
    for (const Folder& folder : folders_) {
      if (folder.name == wanted) std::fill(is_chosen.begin() + folder.begin, is_chosen.begin() + folder.end, true);
    }
  }
  Document document{R"(<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>map</name>)" + schemas_};
  for (std::size_t i = 0; i < placemarks_.size(); ++i) {
    if (!is_chosen[i]) continue;
    document.text += placemarks_[i];
    ++document.placemarks;
  }
  document.text += "</Document></kml>";
  return document;
}

bool starts_like_xml(std::string_view text) {
  text = without_xml_space(text);
  return text.starts_with("<?xml") || text.starts_with("<OGRVRT") || starts_like_kml(text);
}

bool starts_like_kml(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  XmlTags tags(text);
  if (!without_xml_space(text).starts_with('<') || !tags.next()) return false;
  return tags.name() == "kml" || tags.name() == "Document" || tags.name() == "Folder" || tags.name() == "Placemark";
}

}  // namespace geobound
