target_sources(matchprobe_core PRIVATE
  bounds.cc
  entries.cc
  first_order.cc
  footprint.cc
  greedy.cc
  lineup.cc
  lookahead.cc
  paper.cc
  planner.cc
  pool.cc
  pool_edits.cc
  pool_outcomes.cc
  pool_probes.cc
  problem.cc
  relaxation.cc
  simulator.cc
  strategy.cc)
