target_sources(core_tests PRIVATE app_test.cc)
