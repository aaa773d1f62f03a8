/// CRC-32 checksums as eight hexadecimal digits. By them, a resumed run notices that something has changed.
#pragma once

#include <string>

namespace geobound {

std::string text_checksum(const std::string& text);

/// A file that cannot be read counts as empty.
std::string file_checksum(const std::string& path);

}  // namespace geobound
