# deploy/packages/build.txt names the Debian packages that provide these.
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(absl CONFIG REQUIRED)
pkg_check_modules(Cbc REQUIRED IMPORTED_TARGET cbc)  # With Clp.
find_package(TBB CONFIG REQUIRED)
find_library(LEMON_LIBRARY lemon REQUIRED)

if(NOT MATCHPROBE_CORE_ONLY)
  # Debian has no Protobuf config file, and gRPC's needs the targets of this module.
  find_package(Protobuf MODULE REQUIRED)
  find_package(gRPC CONFIG REQUIRED)
  find_package(Boost 1.74 CONFIG REQUIRED)  # The headers of Beast and Asio.
  find_package(CLI11 CONFIG REQUIRED)
  find_package(ICU REQUIRED COMPONENTS uc)
  find_package(LibLZMA REQUIRED)
  find_package(nlohmann_json CONFIG REQUIRED)
  find_package(OpenSSL REQUIRED)
  find_package(PostgreSQL REQUIRED)
  find_package(prometheus-cpp CONFIG REQUIRED)
  find_package(pugixml CONFIG REQUIRED)
  find_package(spdlog CONFIG REQUIRED)
  find_package(SQLite3 REQUIRED)
  pkg_check_modules(Yaml REQUIRED IMPORTED_TARGET yaml-0.1)
  pkg_check_modules(Zip REQUIRED IMPORTED_TARGET libzip)
  find_package(ZLIB REQUIRED)
endif()
