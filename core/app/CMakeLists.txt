target_sources(matchprobe_core PRIVATE
  bounds.cc
  estimates.cc
  links.cc
  planner.cc
  pool.cc
  pool_answers.cc
  pool_edits.cc
  pool_views.cc
  position.cc
  presence.cc
  prices.cc
  sampler.cc
  selection.cc
  simulator.cc)
