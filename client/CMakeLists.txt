add_library(matchprobe_client channels.cc client.cc transport.cc)
target_link_libraries(matchprobe_client
  PUBLIC matchprobe_grpc matchprobe_proto absl::time
  PRIVATE absl::str_format)
target_compile_features(matchprobe_client INTERFACE cxx_std_20)

add_executable(matchprobe
  cli/commands/answer.cc
  cli/commands/arc.cc
  cli/commands/board.cc
  cli/commands/buyer.cc
  cli/commands/cards.cc
  cli/commands/completion.cc
  cli/commands/correct.cc
  cli/commands/donor.cc
  cli/commands/explain.cc
  cli/commands/history.cc
  cli/commands/interest.cc
  cli/commands/item.cc
  cli/commands/learning.cc
  cli/commands/match.cc
  cli/commands/pair.cc
  cli/commands/participant.cc
  cli/commands/plan.cc
  cli/commands/pool.cc
  cli/commands/privacy.cc
  cli/commands/probe.cc
  cli/commands/report.cc
  cli/commands/resource.cc
  cli/commands/root.cc
  cli/commands/round.cc
  cli/commands/run.cc
  cli/commands/server.cc
  cli/commands/sheet.cc
  cli/commands/sync.cc
  cli/commands/simulate.cc
  cli/commands/type.cc
  cli/commands/view.cc
  cli/disk.cc
  cli/main.cc
  cli/names.cc
  cli/options/arguments.cc
  cli/options/connection.cc
  cli/options/guest_arguments.cc
  cli/options/outcome_arguments.cc
  cli/options/parser.cc
  cli/options/pool_options.cc
  cli/options/reading_options.cc
  cli/options/recipient_arguments.cc
  cli/options/setting_options.cc
  cli/options/timeline_options.cc
  cli/output/describe.cc
  cli/output/describe_dating.cc
  cli/output/describe_event.cc
  cli/output/describe_exchange.cc
  cli/output/describe_market.cc
  cli/output/describe_packing.cc
  cli/output/json.cc
  cli/output/output_file.cc
  cli/output/report_page.cc
  cli/output/sheet_file.cc
  cli/output/status_line.cc
  cli/output/terminal.cc
  cli/run/console.cc
  cli/run/desk.cc
  cli/run/screen.cc
  cli/session.cc)
target_link_libraries(matchprobe PRIVATE
  matchprobe_client matchprobe_formats matchprobe_server absl::flat_hash_set absl::str_format CLI11::CLI11 ICU::uc
  nlohmann_json::nlohmann_json)
share_compile_time(matchprobe ${API_HEADERS} <iostream> <matchprobe/v1/service.grpc.pb.h>)
# Every command has a kFile or a List of its own.
file(GLOB commands cli/commands/*.cc)
set_source_files_properties(${commands} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_options(matchprobe PRIVATE ${LIGHT_OPTIMISATION})
