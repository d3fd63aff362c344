// Display names in place of participants' ids, in what people type and in what they read.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "client/cli/session.h"
#include "formats/words/roster.h"

namespace matchprobe::cli {

// The id of the participant that `text` means: `text` itself if that is an id, or else the id of
// the only one with that name. A name that several have is an error. Text that means nobody comes
// back unchanged, for the server to refuse.
absl::StatusOr<std::string> ResolveName(const Session& session, const std::string& text);
// The same for each participant that a request to the command's pool mentions.
absl::Status ResolveNames(const Session& session, google::protobuf::Message& request);

// Changes the id of each participant who has a name to "Ada Lovelace (p7)". Does nothing under
// --json, or if the server cannot give the names.
void ShowNames(const Session& session, const std::string& pool_name,
               std::span<google::protobuf::Message* const> messages);

// A copy for printing, with the names shown. The pool is the command's unless one is given.
template <typename Message>
Message WithNames(const Session& session, Message message, const std::string& pool_name = "") {
  ShowNames(session, pool_name.empty() ? session.pool_name() : pool_name,
            std::vector<google::protobuf::Message*>{&message});
  return message;
}

template <typename Message>
List<Message> WithNames(const Session& session, List<Message> list) {
  ShowNames(session, session.pool_name(),
            std::vector<google::protobuf::Message*>(list.pointer_begin(), list.pointer_end()));
  return list;
}

using formats::NameAndId;

}  // namespace matchprobe::cli
