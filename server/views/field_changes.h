// Compares an entry with what a pool has, field by field.
#pragma once

#include <string>

#include "google/protobuf/message.h"

namespace matchprobe::server {

// "cpra from 0.1 to 0.5", for each field that `stated` sets to another value than `known` has.
// Empty if there is none. A message such as a list of antigens is one value, but a guest's profile
// is not.
std::string DescribeChanges(const google::protobuf::Message& known,
                            const google::protobuf::Message& stated);

}  // namespace matchprobe::server
