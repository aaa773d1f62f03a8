/// Prepares the text of a KML file for GDAL.
#pragma once

#include <string>
#include <vector>

#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// GDAL makes a layer of each folder, which loses the order of the placemarks, and it passes over coordinates that it
/// cannot read. So we pick the placemarks out first, check them, and give GDAL a document with no folders.
class KmlText {
 public:
  /// Adds a document. `name` stands for it among the layers, unless it is empty. Throws InputError for a coordinate
  /// that is not a number, for a text that is cut short, and for a NetworkLink to anything but one of `own_files`.
  void add(const LineReader& lines, std::string_view text, const std::string& name,
           const std::vector<std::string>& own_files);

  struct Document {
    std::string text;
    std::size_t placemarks = 0;
  };

  /// All placemarks in order, or those in the folder that --layer names and in the folders below it.
  [[nodiscard]] Document chosen(const LineReader& lines) const;

 private:
  struct Folder {
    std::string name;
    std::size_t begin;  // The range of its placemarks.
    std::size_t end;
  };

  std::string schemas_;
  std::vector<std::string> placemarks_;
  std::vector<Folder> folders_;
  bool has_pictures_ = false;
};

/// Whether a file that starts with this text is XML, and whether it is KML.
bool starts_like_xml(std::string_view text);
bool starts_like_kml(std::string_view text);

}  // namespace geobound
