add_library(matchprobe_client channels.cc client.cc transport.cc)
target_link_libraries(matchprobe_client
  PUBLIC matchprobe_grpc matchprobe_proto absl::time
  PRIVATE absl::str_format)
target_compile_features(matchprobe_client INTERFACE cxx_std_20)

add_library(matchprobe_formats
  formats/attendance.cc
  formats/cell_text.cc
  formats/compression.cc
  formats/csv.cc
  formats/encodings.cc
  formats/exchange/arcs_table.cc
  formats/exchange/blood.cc
  formats/exchange/builder.cc
  formats/exchange/cells.cc
  formats/exchange/entries.cc
  formats/exchange/failing_transplants.cc
  formats/exchange/json_entries.cc
  formats/exchange/kep_json.cc
  formats/exchange/keys.cc
  formats/exchange/numbered_arcs.cc
  formats/exchange/preflib.cc
  formats/exchange/preflib_dat.cc
  formats/exchange/readers.cc
  formats/exchange/trimble.cc
  formats/exchange/uk_json.cc
  formats/exchange/uk_xml.cc
  formats/exchange_files.cc
  formats/faults.cc
  formats/files.cc
  formats/item_files.cc
  formats/json_parser.cc
  formats/json_tree.cc
  formats/lines.cc
  formats/look_alikes.cc
  formats/market_json.cc
  formats/numbers.cc
  formats/origins.cc
  formats/outcome_files.cc
  formats/outcome_words.cc
  formats/packing_json.cc
  formats/pairs_table.cc
  formats/place.cc
  formats/pool_files.cc
  formats/pool_format.cc
  formats/reading.cc
  formats/scalars.cc
  formats/sheet.cc
  formats/table.cc
  formats/table_cleaning.cc
  formats/table_header.cc
  formats/text.cc
  formats/tree_builder.cc
  formats/workbook.cc
  formats/workbook_cells.cc
  formats/workbook_package.cc
  formats/worksheet.cc
  formats/xml_tree.cc
  formats/yaml_parser.cc)
target_link_libraries(matchprobe_formats
  PUBLIC matchprobe_proto absl::flat_hash_map
  PRIVATE absl::flat_hash_set absl::str_format absl::time ICU::uc nlohmann_json::nlohmann_json
          LibLZMA::LibLZMA PkgConfig::Yaml PkgConfig::Zip pugixml::pugixml ZLIB::ZLIB)
target_precompile_headers(matchprobe_formats PRIVATE ${API_HEADERS})

add_executable(matchprobe
  cli/arguments.cc
  cli/case.cc
  cli/commands/arc.cc
  cli/commands/buyer.cc
  cli/commands/completion.cc
  cli/commands/correct.cc
  cli/commands/donor.cc
  cli/commands/explain.cc
  cli/commands/history.cc
  cli/commands/interest.cc
  cli/commands/item.cc
  cli/commands/pair.cc
  cli/commands/participant.cc
  cli/commands/plan.cc
  cli/commands/pool.cc
  cli/commands/probe.cc
  cli/commands/report.cc
  cli/commands/resource.cc
  cli/commands/root.cc
  cli/commands/round.cc
  cli/commands/run.cc
  cli/commands/server.cc
  cli/commands/sheet.cc
  cli/commands/simulate.cc
  cli/commands/type.cc
  cli/connection.cc
  cli/describe.cc
  cli/describe_event.cc
  cli/describe_exchange.cc
  cli/describe_market.cc
  cli/describe_packing.cc
  cli/exchange_options.cc
  cli/html/charts.cc
  cli/html/overview.cc
  cli/html/page.cc
  cli/html/printed_sheet.cc
  cli/html/round_drawing.cc
  cli/json.cc
  cli/main.cc
  cli/names.cc
  cli/outcome_arguments.cc
  cli/output_file.cc
  cli/parser.cc
  cli/pool_options.cc
  cli/reading_options.cc
  cli/recipient_arguments.cc
  cli/roster.cc
  cli/round_view.cc
  cli/run/console.cc
  cli/run/desk.cc
  cli/run/screen.cc
  cli/session.cc
  cli/status_line.cc
  cli/terminal.cc)
target_link_libraries(matchprobe PRIVATE
  matchprobe_client matchprobe_formats matchprobe_server absl::flat_hash_set absl::str_format CLI11::CLI11 ICU::uc
  nlohmann_json::nlohmann_json)
target_precompile_headers(matchprobe PRIVATE ${API_HEADERS} <iostream>
  <matchprobe/v1/service.grpc.pb.h>)
