// Serves the table of methods by the Connect protocol: https://connectrpc.com/docs/protocol.
//
// It adds one thing, for curl and its like. A call whose reply is a stream of parts may also be
// made as a plain request, and then gets the parts merged into one reply.
#pragma once

#include "absl/status/status.h"
#include "server/http/dialogue.h"

namespace matchprobe::server {

class Gate;

void ServeCall(Gate& gate, Dialogue& dialogue);

// Responds with the error as JSON, and with the HTTP status of its code unless another is given.
void Refuse(Dialogue& dialogue, const absl::Status& error, int http_status = 0);

}  // namespace matchprobe::server
