#include "geobound/harness/runner/checksum.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <fstream>
#include <vector>

namespace geobound {

std::string text_checksum(const std::string& text) {
  return fmt::format("{:08x}", crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size()));
}

std::string file_checksum(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::vector<char> chunk(1 << 16);
  uLong checksum = crc32(0, nullptr, 0);
  while (file.read(chunk.data(), std::ssize(chunk)).gcount() > 0) {
    checksum = crc32(checksum, reinterpret_cast<const Bytef*>(chunk.data()), static_cast<uInt>(file.gcount()));
  }
  return fmt::format("{:08x}", checksum);
}

}  // namespace geobound
