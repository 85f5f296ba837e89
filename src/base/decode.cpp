#include "base/decode.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <uchardet/uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "base/location.hpp"
#include "base/text.hpp"

namespace throng {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

struct Converted {
  std::string text;  ///< As far as the bytes made sense.
  bool whole = false;
};

Converted convert(std::string& bytes, const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    return {};
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  Converted result;
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  std::array<char, 1U << 14U> buffer{};
  for (bool full = true; full;) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    full = iconv(opened, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) &&
           errno == E2BIG;
    result.text.append(buffer.data(), out);
  }
  result.whole = in_left == 0;
  return result;
}

/// UTF-16 or UTF-32, told by a byte-order mark or by where the zero bytes of ASCII characters fall.
std::optional<std::string> wide_encoding(std::string_view bytes) {
  constexpr std::array marks{
      std::pair{"\xff\xfe\0\0"sv, "UTF-32LE"}, std::pair{"\0\0\xfe\xff"sv, "UTF-32BE"},
      std::pair{"\xff\xfe"sv, "UTF-16LE"}, std::pair{"\xfe\xff"sv, "UTF-16BE"}};
  for (const auto& [mark, encoding] : marks) {
    if (bytes.starts_with(mark)) {
      return encoding;
    }
  }
  const std::size_t groups = std::min<std::size_t>(bytes.size() / 4, 1024);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < 4 * groups; ++i) {
    zeros.at(i % 4) += bytes[i] == 0 ? 1 : 0;
  }
  const auto often = [&](std::size_t place) { return 3 * zeros.at(place) > groups; };
  if (often(1) && often(3) && !often(0)) {
    return often(2) ? "UTF-32LE" : "UTF-16LE";
  }
  if (often(0) && often(2) && !often(3)) {
    return often(1) ? "UTF-32BE" : "UTF-16BE";
  }
  return std::nullopt;
}

/// The length of the longest start of `bytes` that is UTF-8.
std::size_t utf8_length(std::string_view bytes) {
  std::size_t at = 0;
  while (at < bytes.size()) {
    const std::size_t step = is_ascii(bytes[at]) ? 1 : first_character(bytes.substr(at)).bytes;
    if (step == 0) {
      break;
    }
    at += step;
  }
  return at;
}

/// The first lines that are not pure ASCII: only they say anything about a code page.
std::string telling_lines(std::string_view bytes) {
  constexpr std::size_t enough = 1U << 16U;
  std::string sample;
  while (!bytes.empty() && sample.size() < enough) {
    const std::string_view line = bytes.substr(0, bytes.find('\n'));
    if (!std::ranges::all_of(line, is_ascii)) {
      sample.append(line.substr(0, enough)).append("\n");
    }
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
  }
  return sample;
}

std::string detect(const std::string& sample) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

/// Code pages to try, the likeliest first.
Names code_pages(std::string sample, const Names& expected, const std::string& declared) {
  Names pages{"WINDOWS-1252", "WINDOWS-1250", "WINDOWS-1251", "WINDOWS-1253", "WINDOWS-1254",
              "WINDOWS-1255", "WINDOWS-1256", "WINDOWS-1257", "CP850",        "MACINTOSH",
              "CP932",        "GB18030",      "CP949",        "BIG5"};
  // Statistics on a few accented letters are noise; whole words in another script are evidence.
  const bool other_script =
      std::search_n(sample.begin(), sample.end(), 3, false,
                    [](char c, bool ascii) { return is_ascii(c) == ascii; }) != sample.end();
  if (const std::string detected = detect(sample); !detected.empty()) {
    pages.insert(pages.begin() + (other_script ? 0 : 1), detected);
  }
  if (!declared.empty()) {
    pages.insert(pages.begin(), declared);
  }

  constexpr std::size_t enough = 100;
  Names words;
  for (const std::string& word : expected) {
    if (words.size() < enough && !std::ranges::all_of(word, is_ascii)) {
      words.push_back(fold(word));
    }
  }
  std::vector<std::ptrdiff_t> spelt;
  for (const std::string& page : pages) {
    const std::string text = fold(convert(sample, page).text);
    spelt.push_back(std::ranges::count_if(
        words, [&](const std::string& word) { return text.find(word) != std::string::npos; }));
  }
  const auto best = pages.begin() + (std::ranges::max_element(spelt) - spelt.begin());
  std::rotate(pages.begin(), best, best + 1);
  return pages;
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) {
    return;
  }
  // "\r\r\n" is one line end: Windows makes it of a "\r\n" that a program writes in text mode.
  const std::string_view old = text;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < old.size(); ++at) {
    if (old[at] != '\r') {
      text[kept++] = old[at];
    } else if (old.substr(at, 2) != "\r\n" && old.substr(at, 3) != "\r\r\n") {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

Location end_of(std::string_view text, const std::string& file) {
  return {file, 1 + count_line_breaks(text)};
}

void refuse_binary(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
    Location{file}.fail(
        "this is a workbook, a document or an archive, not text: save it as CSV or plain text");
  }
  if (const std::size_t zero = bytes.find('\0'); zero != std::string_view::npos) {
    end_of(bytes.substr(0, zero), file)
        .fail("this is not a text file, since it holds a zero byte: save it as UTF-8 text");
  }
}

std::string from_code_page(std::string& bytes, const Location& where,
                           std::vector<std::string>& warnings, const Names& expected,
                           const std::string& declared) {
  for (const std::string& page : code_pages(telling_lines(bytes), expected, declared)) {
    if (Converted converted = convert(bytes, page); converted.whole) {
      if (page != declared) {
        warnings.push_back(where.say(fmt::format(
            "the text is not UTF-8, and was read as {}; if names look wrong, save it as UTF-8",
            page)));
      }
      return std::move(converted.text);
    }
  }
  where.fail("the text is in no known encoding: save it as UTF-8");
}

}  // namespace

std::optional<std::string> to_utf8(std::string bytes, const std::string& encoding) {
  Converted converted = convert(bytes, encoding);
  return converted.whole ? std::optional(std::move(converted.text)) : std::nullopt;
}

std::string decode(std::string bytes, const std::string& file, std::vector<std::string>& warnings,
                   const Names& expected, const std::string& declared) {
  if (const auto encoding = wide_encoding(bytes)) {
    Converted converted = convert(bytes, *encoding);
    if (!converted.whole) {
      end_of(converted.text, file)
          .fail(fmt::format("the text starts as {}, but is broken here: save it again as UTF-8",
                            *encoding));
    }
    bytes = std::move(converted.text);
  }
  std::size_t marks = 0;
  while (std::string_view(bytes).substr(marks).starts_with(utf8_mark)) {
    marks += utf8_mark.size();
  }
  bytes.erase(0, marks);
  unify_line_ends(bytes);
  refuse_binary(bytes, file);
  if (bytes.ends_with('\x1a')) {  // The end-of-file mark that `copy` appends on Windows.
    bytes.pop_back();
  }
  const std::size_t valid = utf8_length(bytes);
  if (valid == bytes.size()) {
    return bytes;
  }
  return from_code_page(bytes, end_of(std::string_view(bytes).substr(0, valid), file), warnings,
                        expected, declared);
}

}  // namespace throng
