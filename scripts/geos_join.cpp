/// The rival of `geobound solve locate` in scripts/race-files: a point-in-polygon join with GDAL and GEOS. It prints,
/// for each row of a table with the columns x and y, the positions of the features that contain the point.
///
/// It takes the quickest route that the two libraries offer. OGR skips the map's attributes and makes no geometries for
/// the points. GEOS finds candidates in an STR-tree, and tests them as prepared geometries.
#include <gdal.h>
#include <geos_c.h>
#include <ogr_api.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <string>
#include <vector>

namespace {

struct Region {
  std::size_t position;
  const GEOSPreparedGeometry* prepared;
};

[[noreturn]] void fail(const std::string& message) {
  std::fprintf(stderr, "geos_join: %s\n", message.c_str());
  std::_Exit(2);
}

OGRLayerH open_layer(const char* path) {
  GDALDatasetH file = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_READONLY, nullptr, nullptr, nullptr);
  if (file == nullptr || GDALDatasetGetLayerCount(file) == 0) fail(std::string("cannot read ") + path);
  return GDALDatasetGetLayer(file, 0);
}

void ignore_attributes(OGRLayerH layer) {
  OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
  std::vector<const char*> names(OGR_FD_GetFieldCount(fields) + 1, nullptr);
  for (int i = 0; i < OGR_FD_GetFieldCount(fields); ++i) names[i] = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, i));
  if (OGR_L_SetIgnoredFields(layer, names.data()) != OGRERR_NONE) fail("cannot skip the attributes");
}

/// Each polygon of a feature gets its own box, so that a country's far islands do not make it a candidate everywhere.
void add_polygons(const GEOSGeometry* shape, std::size_t position, std::deque<Region>& regions, GEOSSTRtree* tree) {
  for (int i = 0; i < GEOSGetNumGeometries(shape); ++i) {
    const GEOSGeometry* polygon = GEOSGetGeometryN(shape, i);
    regions.push_back({position, GEOSPrepare(polygon)});
    GEOSSTRtree_insert(tree, polygon, &regions.back());
  }
}

/// The tree points into `regions`. Nothing is freed, since the program soon ends.
GEOSSTRtree* index_map(const char* path, std::deque<Region>& regions) {
  OGRLayerH layer = open_layer(path);
  ignore_attributes(layer);
  GEOSSTRtree* tree = GEOSSTRtree_create(10);
  std::vector<unsigned char> bytes;
  for (std::size_t position = 0; OGRFeatureH feature = OGR_L_GetNextFeature(layer); ++position) {
    if (OGRGeometryH geometry = OGR_F_GetGeometryRef(feature)) {
      bytes.resize(OGR_G_WkbSizeEx(geometry));
      OGR_G_ExportToWkb(geometry, wkbNDR, bytes.data());
      const GEOSGeometry* shape = GEOSGeomFromWKB_buf(bytes.data(), bytes.size());
      if (shape == nullptr) fail("GEOS refuses feature " + std::to_string(position));
      add_polygons(shape, position, regions, tree);
    }
    OGR_F_Destroy(feature);
  }
  return tree;
}

struct Search {
  GEOSGeometry* point = nullptr;
  std::vector<std::size_t> hits;
};

void test_candidate(void* item, void* context) {
  const Region& region = *static_cast<Region*>(item);
  Search& search = *static_cast<Search*>(context);
  if (GEOSPreparedIntersects(region.prepared, search.point) == 1) search.hits.push_back(region.position);
}

void append_line(std::vector<std::size_t>& hits, std::string& text) {
  std::ranges::sort(hits);
  hits.erase(std::unique(hits.begin(), hits.end()), hits.end());
  for (std::size_t i = 0; i < hits.size(); ++i) text.append(i > 0 ? " " : "").append(std::to_string(hits[i]));
  text += '\n';
}

void print_answers(const char* path, GEOSSTRtree* tree) {
  constexpr std::size_t kBufferBytes = 1 << 16;
  OGRLayerH layer = open_layer(path);
  const int x = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), "x");
  const int y = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), "y");
  if (x < 0 || y < 0) fail("the points need columns named x and y");
  Search search;
  std::string text;
  while (OGRFeatureH row = OGR_L_GetNextFeature(layer)) {
    search.point = GEOSGeom_createPointFromXY(OGR_F_GetFieldAsDouble(row, x), OGR_F_GetFieldAsDouble(row, y));
    search.hits.clear();
    GEOSSTRtree_query(tree, search.point, test_candidate, &search);
    append_line(search.hits, text);
    GEOSGeom_destroy(search.point);
    OGR_F_Destroy(row);
    if (text.size() < kBufferBytes) continue;
    std::fputs(text.c_str(), stdout);
    text.clear();
  }
  std::fputs(text.c_str(), stdout);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) fail("usage: geos_join MAP POINTS.csv");
  GDALAllRegister();
  initGEOS(nullptr, nullptr);
  std::deque<Region> regions;
  print_answers(argv[2], index_map(argv[1], regions));
  std::_Exit(std::fflush(stdout) == 0 ? 0 : 2);  // Taking the index apart would only cost time.
}
