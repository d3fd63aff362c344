target_sources(core_tests PRIVATE evening_test.cc learning_test.cc pool_test.cc)
