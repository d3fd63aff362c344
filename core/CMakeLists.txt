# LEMON 1.3 uses allocator members that C++20 removed.
add_library(matchprobe_lemon solver/lemon.cc)
set_target_properties(matchprobe_lemon PROPERTIES CXX_STANDARD 17)
target_link_libraries(matchprobe_lemon PRIVATE ${LEMON_LIBRARY})

add_library(matchprobe_core
  attendance.cc
  exchange/bounds.cc
  exchange/chain_search.cc
  exchange/clearing.cc
  exchange/cycle_search.cc
  exchange/dive.cc
  exchange/entries.cc
  exchange/graph.cc
  exchange/lookahead.cc
  exchange/master.cc
  exchange/planner.cc
  exchange/pool.cc
  exchange/pool_additions.cc
  exchange/pool_edits.cc
  exchange/pool_outcomes.cc
  exchange/pool_probes.cc
  exchange/pool_reports.cc
  exchange/prospects.cc
  exchange/rules.cc
  exchange/search.cc
  exchange/selection.cc
  exchange/simulator.cc
  exchange/sit_outs.cc
  exchange/standings.cc
  exchange/strategy.cc
  exchange/swaps.cc
  exchange/terms.cc
  learning/learn.cc
  learning/model.cc
  pairing/bounds.cc
  pairing/coloring.cc
  pairing/components.cc
  pairing/entries.cc
  pairing/exact.cc
  pairing/fairness.cc
  pairing/graph.cc
  pairing/planner.cc
  pairing/pool.cc
  pairing/pool_additions.cc
  pairing/pool_edits.cc
  pairing/pool_outcomes.cc
  pairing/pool_probes.cc
  pairing/position.cc
  pairing/prefix_rounding.cc
  pairing/ratios.cc
  pairing/relaxation.cc
  pairing/simulator.cc
  pairing/shortlist.cc
  pairing/sit_outs.cc
  pairing/split.cc
  pairing/star.cc
  pairing/star_bound.cc
  pairing/stars.cc
  pairing/strategies/appraiser.cc
  pairing/strategies/dependent_rounding.cc
  pairing/strategies/lookahead.cc
  pairing/strategies/max_weight.cc
  pairing/strategies/one_at_a_time.cc
  pairing/strategies/optimal.cc
  pairing/strategies/round_color_probe.cc
  pairing/strategy.cc
  pairing/timed_stars.cc
  pairing/truth.cc
  pairing/wide_split.cc
  parallel.cc
  participant.cc
  rounds.cc
  settings.cc
  simulation/comparison.cc
  simulation/trials.cc
  solver/child_process.cc
  solver/edge_lp.cc
  solver/edge_lp_steps.cc
  solver/growing_lp.cc
  solver/integer_packing.cc
  solver/matching.cc
  solver/packing_lp.cc
  solver/sifted_matching.cc)
target_link_libraries(matchprobe_core
  PUBLIC matchprobe_status absl::btree absl::flat_hash_map absl::flat_hash_set absl::inlined_vector
         absl::int128
  PRIVATE matchprobe_lemon PkgConfig::Cbc TBB::tbb Threads::Threads)
target_precompile_headers(matchprobe_core PRIVATE ${BASIC_HEADERS})
add_subdirectory(dating)
add_subdirectory(market)
add_subdirectory(packing)
target_compile_options(matchprobe_core PRIVATE ${MATCHPROBE_CORE_OPTIONS})
