#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace sharpwave {

using Json = nlohmann::ordered_json;

/// On one line, whatever bytes a user's names hold.
inline std::string to_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace sharpwave
