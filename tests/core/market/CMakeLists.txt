target_sources(core_tests PRIVATE guarantees_test.cc pool_test.cc)
