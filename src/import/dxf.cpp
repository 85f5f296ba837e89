// ASCII DXF: the figures of model space, seen from above. Debian's dxflib is under the GPL, and
// gives no line numbers.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "import/dxf_shapes.hpp"
#include "import/layers.hpp"
#include "import/paths.hpp"

namespace throng::imports {
namespace {

using dxf::Record;

/// Lettering, dimensions and the records that frame others: none of these can be a wall.
bool takes_no_room(std::string_view type) {
  constexpr std::array types{"ACAD_TABLE", "ARC_DIMENSION", "ATTDEF", "ATTRIB",      "BLOCK",
                             "DIMENSION",  "ENDBLK",        "ENDSEC", "EOF",         "LEADER",
                             "MLEADER",    "MTEXT",         "POINT",  "MULTILEADER", "SEQEND",
                             "TEXT",       "TOLERANCE",     "VERTEX", "VIEWPORT"};
  return std::ranges::find(types, type) != types.end();
}

/// Where the entities of a block go.
struct Insertion {
  Affine place;
  std::string layer = "0";
  std::string door;  ///< The name of the block, or of one round it, that is a door.
  int depth = 0;
};

class Reader {
 public:
  explicit Reader(const PlanFile& file)
      : file_(file), text_(dxf::text_of(file)), groups_(dxf::groups_of(text_, file)) {}

  Drawing read() && {
    std::string_view section;
    std::vector<Record> entities;
    std::vector<Record>* block = nullptr;
    for (const Record& record : Record(groups_, file_).split_at(0)) {
      const std::string_view type = record.type();
      section = type == "SECTION" ? record.text(2) : section;
      block = type == "BLOCK" ? &blocks_[fold(name_in(record, 2))]
                              : (type == "ENDBLK" ? nullptr : block);
      if (type == "SECTION") {
        read_units(record);
      } else if (type == "LAYER" && (record.number(62) < 0 || record.has_flag(1))) {
        drawing_.hidden.push_back(name_in(record, 2));
      } else if (block != nullptr || section == "ENTITIES") {
        (block != nullptr ? *block : entities).push_back(record);
      }
    }
    draw(entities, {});
    warn_of_skipped();
    return std::move(drawing_);
  }

 private:
  /// Names recur for every entity, and are slow to unescape.
  const std::string& name_in(const Record& record, int code) {
    const auto [entry, is_new] = names_.try_emplace(record.text(code));
    if (is_new) entry->second = dxf::unescaped(entry->first);
    return entry->second;
  }

  void read_units(const Record& header) {
    const std::map<double, double> metres{{1, 0.0254},  {2, 0.3048}, {4, 0.001},
                                          {5, 0.01},    {6, 1},      {7, 1000},
                                          {10, 0.9144}, {14, 0.1},   {21, 1200.0 / 3937}};
    for (const Record& variable : header.split_at(9)) {
      if (variable.type() == "$INSUNITS" && metres.contains(variable.number(70))) {
        drawing_.unit = metres.at(variable.number(70));
      }
    }
  }

  /// What is on layer "0" of a block is on the layer of its insertion.
  void draw(std::span<const Record> entities, const Insertion& outer) {
    for (std::size_t k = 0; k < entities.size(); ++k) {
      const Record& record = entities[k];
      const std::string_view type = record.type();
      file_.check_vertices((work_ += record.groups().size()) / 20, record.line());
      if (takes_no_room(type) || record.number(67) == 1 || record.number(60) == 1) {
        continue;
      }
      Insertion own = outer;
      // A hidden insertion hides all of its block.
      if (const std::string& layer = name_in(record, 8);
          layer != "0" && !layer.empty() &&
          (outer.depth == 0 || std::ranges::count(drawing_.hidden, outer.layer) == 0)) {
        own.layer = layer;
      }
      // The others have coordinates of their own, which a mirror leaves facing down.
      const bool is_in_world = type == "LINE" || type == "ELLIPSE" || type == "SPLINE";
      if (!is_in_world && record.number(230, 1) < 0) {
        own.place = own.place * Affine::scaled(-1, 1);
      }
      if (!is_in_world && std::hypot(record.number(210), record.number(220)) > 0.1) {
        ++skipped_["tilted " + excerpt(type)];
      } else if (type == "INSERT") {
        insert(record, std::move(own));
      } else if (auto figures = dxf::figures_of(entities.subspan(k))) {
        add(*std::move(figures), own, record.line());
      } else {
        ++skipped_[type == "POLYLINE" ? "POLYLINE mesh" : excerpt(type)];
      }
    }
  }

  void add(Figures figures, const Insertion& at, int line) {
    figures.for_each_point([&](world::Point& point) {
      point = at.place(point);
      ++vertices_;
    });
    file_.check_vertices(vertices_, line);
    if (!figures.empty()) {
      drawing_.layers[at.door.empty() ? Names{at.layer} : Names{at.layer, at.door}].append(figures);
    }
  }

  void insert(const Record& record, Insertion inner) {
    constexpr int is_external = 4;
    const std::string& name = name_in(record, 2);
    const auto block = blocks_.find(fold(name));
    if (block == blocks_.end() || inner.depth++ == limits::nesting) {
      file_.where(record.line())
          .fail(fmt::format("block {} {}", quote(name),
                            block == blocks_.end()
                                ? "is not in the drawing"
                                : "holds itself, or blocks are nested too deep"));
    }
    const Record& head = block->second[0];
    if (head.has_flag(is_external) && block->second.size() == 1) {
      ++skipped_["external reference " + quote(name)];
    }
    if (names_a_door(name)) inner.door = name;
    const Affine placed =
        inner.place * Affine::moved(record.point(10)) * Affine::turned(record.number(50));
    const Affine own = Affine::scaled(record.number(41, 1), record.number(42, 1)) *
                       Affine::moved(head.point(10) * -1);
    for (int column = 0; column < std::max(record.number(70), 1.0); ++column) {
      for (int row = 0; row < std::max(record.number(71), 1.0); ++row) {
        inner.place =
            placed * Affine::moved({column * record.number(44), row * record.number(45)}) * own;
        draw(block->second, inner);
      }
    }
  }

  void warn_of_skipped() const {
    Names kinds;
    for (const auto& [kind, count] : skipped_) {
      kinds.push_back(fmt::format("{} ({})", kind, grouped(count)));
    }
    if (!kinds.empty()) {
      file_.warnings.push_back(file_.where().say(fmt::format(
          "entities of these kinds are not read: {}; if they are walls, explode them into lines",
          excerpt(fmt::format("{}", fmt::join(kinds, ", ")), 300))));
    }
  }

  const PlanFile& file_;
  std::string text_;
  std::vector<dxf::Group> groups_;
  std::map<std::string_view, std::string> names_;
  std::map<std::string, std::vector<Record>> blocks_;  ///< Each starts with its BLOCK.
  Drawing drawing_;
  std::map<std::string, std::int64_t> skipped_;
  std::size_t vertices_ = 0, work_ = 0;
};

}  // namespace

Plan read_dxf(const PlanFile& file) { return plan_of(Reader(file).read(), file); }

}  // namespace throng::imports
