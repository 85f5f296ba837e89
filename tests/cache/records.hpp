#pragma once

#include "base/records.hpp"

namespace throng::test {

/// With their followers.
inline std::vector<Record> all_records(const RecordReader& reader) {
  std::vector<Record> records;
  for (const Record& listed : reader.records()) {
    records.push_back(listed);
    while (records.back().followers > 0) records.push_back(reader.follower_of(records.back()));
  }
  return records;
}

}  // namespace throng::test
