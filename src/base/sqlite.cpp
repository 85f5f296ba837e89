#include "base/sqlite.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <cmath>

#include "throng/error.hpp"

namespace throng {

Database::Database(const std::filesystem::path& file, Access access, std::string name)
    : access_(access), name_(std::move(name)), handle_(nullptr, sqlite3_close_v2) {
  sqlite3* handle = nullptr;
  // A relative name could be taken for a URI.
  const int status = sqlite3_open_v2(
      std::filesystem::absolute(file).c_str(), &handle,
      access == Access::read ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE, nullptr);
  handle_.reset(handle);
  check(status);
  // A view in someone's file could compute for ever.
  check(sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr));
}

void Database::check(int status) const {
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return;
  const char* const cause = sqlite3_errmsg(handle_.get());
  if (access_ == Access::write) throw Error(fmt::format("cannot write \"{}\": {}", name_, cause));
  throw InputError(fmt::format("{}: this is no whole SQLite file of JuPedSim's: {}", name_, cause));
}

void Database::execute(const char* sql) const {
  check(sqlite3_exec(handle_.get(), sql, nullptr, nullptr, nullptr));
}

Database::Statement Database::prepare(const char* sql) const {
  sqlite3_stmt* statement = nullptr;
  check(sqlite3_prepare_v2(handle_.get(), sql, -1, &statement, nullptr));
  return {*this, statement};
}

Database::Statement::Statement(const Database& database, sqlite3_stmt* statement)
    : database_(&database), statement_(statement, sqlite3_finalize) {}

bool Database::Statement::next() {
  const int status = sqlite3_step(statement_.get());
  database_->check(status);
  if (status == SQLITE_DONE) sqlite3_reset(statement_.get());
  return status == SQLITE_ROW;
}

double Database::Statement::number(int column) const {
  const int type = sqlite3_column_type(statement_.get(), column);
  return type == SQLITE_INTEGER || type == SQLITE_FLOAT
             ? sqlite3_column_double(statement_.get(), column)
             : NAN;
}

std::string Database::Statement::text(int column) const {
  const unsigned char* const letters = sqlite3_column_text(statement_.get(), column);
  return letters == nullptr ? "" : reinterpret_cast<const char*>(letters);
}

void Database::Statement::bind(int index, std::int64_t value) {
  database_->check(sqlite3_bind_int64(statement_.get(), index, value));
}

void Database::Statement::bind(int index, double value) {
  database_->check(sqlite3_bind_double(statement_.get(), index, value));
}

void Database::Statement::bind(int index, std::string_view value) {
  database_->check(sqlite3_bind_text64(statement_.get(), index, value.empty() ? "" : value.data(),
                                       value.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Database::Statement::bind(int index, std::span<const double> values) {
  for (const double value : values) bind(index++, value);
}

}  // namespace throng
