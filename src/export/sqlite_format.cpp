// Version 2 of JuPedSim's trajectory file, with more tables for crowds and attributes.

#include <fmt/core.h>

#include "base/sqlite.hpp"
#include "export/attribute_column.hpp"
#include "export/formats.hpp"
#include "throng/error.hpp"

namespace throng::exports {
namespace {

// The draft is thrown away after a failure, so it needs no journal. Rows come in the order of the
// index, which therefore grows without being sorted.
constexpr const char* schema = R"(
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
BEGIN;
CREATE TABLE trajectory_data (frame INTEGER NOT NULL, id INTEGER NOT NULL, pos_x REAL NOT NULL,
  pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL);
CREATE INDEX frame_id_idx ON trajectory_data (frame, id);
CREATE TABLE metadata (key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);
CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
CREATE TABLE crowds (name TEXT NOT NULL, first_id INTEGER NOT NULL, people INTEGER NOT NULL);
)";
constexpr std::int64_t geometry_key = 1;

Database create(OutputFile& file) {
  if (!file.is_draft()) {
    throw InputError(fmt::format("cannot write \"{}\": SQLite needs a file, not a pipe or a device",
                                 file.path().string()));
  }
  // SQLite would replay the log or the journal of an earlier database into this one.
  file.drop_on_publish({"-wal", "-shm", "-journal"});
  Database database(file.draft(), Database::Access::write, file.path().string());
  database.execute(schema);
  return database;
}

/// Returns the statement that adds a row. These are no columns of `trajectory_data`, since some
/// readers take all of that table's by their position.
Database::Statement create_attribute_tables(const Database& database, const SceneInfo& scene) {
  database.execute(
      "CREATE TABLE attributes (name TEXT NOT NULL, unit TEXT NOT NULL, resolution REAL NOT NULL)");
  auto describe = database.prepare("INSERT INTO attributes VALUES (?, ?, ?)");
  std::string table = "CREATE TABLE attribute_data (frame INTEGER NOT NULL, id INTEGER NOT NULL";
  std::string insert = "INSERT INTO attribute_data VALUES (?, ?";
  for (const AttributeColumn& column : attribute_columns(scene, {"frame", "id"})) {
    describe(column.name, column.unit, column.resolution);
    table += fmt::format(", \"{}\" {}", column.name, column.is_whole ? "INTEGER" : "REAL");
    insert += ", ?";
  }
  database.execute((table + ", PRIMARY KEY (frame, id)) WITHOUT ROWID").c_str());
  return database.prepare((insert + ")").c_str());
}

class SqliteWriter final : public cache::FrameWriter {
 public:
  SqliteWriter(OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& options)
      : database_(create(file)),
        add_row_(database_.prepare("INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?)")),
        add_frame_(database_.prepare("INSERT INTO frame_data VALUES (?, ?)")) {
    auto note = database_.prepare("INSERT INTO metadata VALUES (?, ?)");
    for (const auto& [key, value] : {std::pair{"version", 2.0},
                                     {"fps", options.fps},
                                     {"xmin", scene.min_x},
                                     {"xmax", scene.max_x},
                                     {"ymin", scene.min_y},
                                     {"ymax", scene.max_y}}) {
      note(key, fmt::format("{}", value));
    }
    database_.prepare("INSERT INTO geometry VALUES (?, ?)")(geometry_key,
                                                            to_wkt(scene.set.walkable));
    auto add_crowd = database_.prepare("INSERT INTO crowds VALUES (?, ?, ?)");
    for (const CrowdInfo& crowd : scene.crowds) add_crowd(crowd.name, crowd.first_id, crowd.people);
    if (!scene.attributes.empty()) add_attributes_ = create_attribute_tables(database_, scene);
  }

  void write(std::int64_t number, const Frame& frame) override {
    for (const Person& p : frame.people)
      add_row_(number, std::int64_t{p.id}, p.x, p.y, double{p.facing_x}, double{p.facing_y});
    add_frame_(number, geometry_key);
    if (!add_attributes_) return;
    std::vector<double> values(frame.attributes.size());
    for (std::size_t row = 0; row < frame.people.size(); ++row) {
      for (std::size_t k = 0; k < values.size(); ++k) values[k] = frame.attributes[k][row];
      (*add_attributes_)(number, std::int64_t{frame.people[row].id}, values);
    }
  }

  void finish(bool /*complete*/) override { database_.execute("COMMIT"); }

 private:
  Database database_;
  Database::Statement add_row_, add_frame_;
  std::optional<Database::Statement> add_attributes_;
};

}  // namespace

const cache::Format sqlite_format{".sqlite", "JuPedSim", cache::about<60>,
                                  cache::open_as<SqliteWriter>};

}  // namespace throng::exports
