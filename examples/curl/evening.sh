#!/usr/bin/env bash
# Plays three rounds of a dating evening with curl and jq.
#
#   matchprobed --http 127.0.0.1:8080 &
#   examples/curl/evening.sh http://127.0.0.1:8080
set -euo pipefail
server=$1

# call METHOD: sends the JSON on standard input. The request id in each write makes a retry safe.
call() {
  curl --silent --show-error --fail-with-body --retry 5 --retry-connrefused --json @- \
    "$server/matchprobe.v1.MatchprobeService/$1"
}

base64 <"$(dirname "$0")/../evening/sign-ups.csv" | tr -d '\n' |
  jq --raw-input '{files: [{name: "sign-ups.csv", content: ., use: "FILE_USE_POOL"}]}' |
  call ParseFiles |
  jq 'if .parsed.errors then .parsed.errors | halt_error else . end
      | {poolId: "spring", contents: .parsed.contents, requestId: "spring-create"}' |
  call CreatePool | jq --raw-output '"\(.pool.progress.participantCount) guests"'

for round in 1 2 3; do
  dates=$(call StartRound <<<"{\"parent\": \"pools/spring\", \"requestId\": \"spring-round-$round\"}")
  jq --raw-output '.probes[] | "Round \(.round), table \(.table): \(.participants | join(" and "))"' <<<"$dates"

  # The answers would come from the guests. Here everyone at the first two tables says yes.
  jq --arg id "spring-answers-$round" '{parent: "pools/spring", requestId: $id, reports: [
        .probes[] | (if .table <= 2 then "ANSWER_YES" else "ANSWER_NO" end) as $answer
        | {probeId: .id, answers: [.participants[] | {participantId: ., answer: $answer}]}]}' <<<"$dates" |
    call BatchReportOutcomes | jq --raw-output '"\(.progress.matchCount // 0) matches"'
done
