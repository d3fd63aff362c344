target_sources(matchprobe_core PRIVATE
  bounds.cc
  entries.cc
  lookahead.cc
  outlook.cc
  paper.cc
  pool.cc
  pool_edits.cc
  pool_guide.cc
  pool_outcomes.cc
  pool_visits.cc
  preview.cc
  prices.cc
  relaxation.cc
  simulator.cc
  soft_star.cc
  star_lp.cc
  strategy.cc)
