#pragma once

#include <string>

namespace matchprobe::server {

// The calls over HTTP, in OpenAPI 3.1 as JSON. It is made from the protos and their comments.
const std::string& OpenApiDescription();

}  // namespace matchprobe::server
