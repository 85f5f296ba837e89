find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(PNG REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)
find_path(UCHARDET_INCLUDE_DIR uchardet/uchardet.h REQUIRED)
find_library(UCHARDET_LIBRARY uchardet REQUIRED)

add_library(throng_base STATIC
  csv.cpp decimal.cpp decode.cpp files.cpp image.cpp output_file.cpp output_guard.cpp records.cpp
  spool.cpp sqlite.cpp text.cpp units.cpp wording.cpp workers.cpp)
target_include_directories(throng_base SYSTEM PRIVATE ${UCHARDET_INCLUDE_DIR})
target_link_libraries(throng_base
  PUBLIC throng_settings
  PRIVATE Iconv::Iconv PkgConfig::zstd PNG::PNG SQLite::SQLite3 TBB::tbb ZLIB::ZLIB ${UCHARDET_LIBRARY})
set_property(SOURCE workers.cpp PROPERTY COMPILE_OPTIONS -fno-sanitize=thread)
