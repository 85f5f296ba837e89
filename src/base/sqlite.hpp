#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace throng {

/// Failures name `name`. They are `InputError`s if the file is read, and `Error`s if it is written.
class Database {
 public:
  enum class Access { read, write };

  class Statement {
   public:
    /// Runs it with these parameters. The last may be a list of numbers, which stands for as many.
    template <class... Values>
    void operator()(const Values&... values) {
      int index = 0;
      (bind(++index, values), ...);
      while (next()) {
      }
    }

    /// False after the last row, and then it can run again.
    bool next();
    /// NaN for what is no number.
    [[nodiscard]] double number(int column) const;
    [[nodiscard]] std::string text(int column) const;

   private:
    friend class Database;
    Statement(const Database& database, sqlite3_stmt* statement);

    void bind(int index, std::int64_t value);
    void bind(int index, double value);
    void bind(int index, std::string_view value);
    void bind(int index, std::span<const double> values);

    const Database* database_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
  };

  Database(const std::filesystem::path& file, Access access, std::string name);

  void execute(const char* sql) const;
  [[nodiscard]] Statement prepare(const char* sql) const;

 private:
  void check(int status) const;

  Access access_;
  std::string name_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

}  // namespace throng
