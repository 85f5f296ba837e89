#include "export/usd/swarm.hpp"

#include "base/people.hpp"
#include "export/usd/primvars.hpp"

namespace throng::exports::usd {
namespace {

/// An index of `throng:clips`.
int clip_of(const Person& person) {
  switch (person.activity) {
    case Activity::walking:
      return 1;
    case Activity::running:
      return 2;
    case Activity::fallen:
      return 3;
    default:
      return 0;
  }
}

}  // namespace

Swarm::Swarm(const OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& options,
             const Space& space, const Cast& cast, Library& library)
    : space_(space), fps_(options.fps), margin_(2.2 * cast.stature() / options.unit) {
  const auto column = [&](std::string_view declaration, PutValue value,
                          std::string_view unit = "") {
    columns_.emplace_back(file, declaration, std::move(value), unit);
  };
  const bool is_points = options.usd == cache::UsdForm::points;
  const int decimals = space.decimals();
  column("float3[] extent", {});
  column("int64[] ids", [](Text& out, const Row& row) { out.number(row.person->id); });
  column(is_points ? "point3f[] points" : "point3f[] positions",
         [decimals](Text& out, const Row& row) { put(out, row.place, decimals); });
  column("vector3f[] velocities",
         [decimals](Text& out, const Row& row) { put(out, row.velocity, decimals - 1); });
  for (std::size_t k = 0; const AttributeColumn& primvar : primvars_of(scene)) {
    const auto put_value = [primvar, own = k++](Text& out, const Row& row) {
      const auto index = static_cast<std::size_t>(row.person - row.frame->people.data());
      primvar.put(out, row.frame->attributes[own][index]);
    };
    column(declaration_of(primvar, true), put_value, primvar.unit);
  }
  if (is_points) {
    column("vector3f[] primvars:facing", [&space](Text& out, const Row& row) {
      put(out, space.way({std::cos(row.heading), std::sin(row.heading), 0}), 3);
    });
    column("int[] primvars:clip",
           [](Text& out, const Row& row) { out.number(clip_of(*row.person)); });
    column("float[] primvars:phase",
           [](Text& out, const Row& row) { out.number(row.person->gait_phase, 3); });
    column("float[] primvars:size",
           [&cast](Text& out, const Row& row) { out.number(cast.size_of(row.person->id), 2); });
    column("int[] primvars:crowd", [&scene](Text& out, const Row& row) {
      out.number(static_cast<double>(crowd_of(scene, row.person->id)));
    });
    return;
  }
  column("int[] protoIndices",
         [&library](Text& out, const Row& row) { out.number(library.prototype_of(*row.person)); });
  column("quath[] orientations",
         [&space](Text& out, const Row& row) { put(out, space.heading(row.heading), 4); });
  column("vector3f[] angularVelocities", [&space](Text& out, const Row& row) {
    put(out, space.way({0, 0, glm::degrees(row.turning)}), 1);
  });
  column("float3[] scales", [&cast](Text& out, const Row& row) {
    put(out, glm::dvec3(cast.size_of(row.person->id)), 2);
  });
}

void Swarm::add(std::int64_t number, const Frame& frame, const Frame* next) {
  const std::vector<Person> nobody;
  const std::vector<Person>& later = next != nullptr ? next->people : nobody;
  auto before = headings_.begin();
  auto after = later.begin();
  bool all_stay = true;
  rows_.clear();
  for (const Person& person : frame.people) {
    while (before != headings_.end() && before->first < person.id) ++before;
    while (after != later.end() && after->id < person.id) ++after;
    const bool was_there = before != headings_.end() && before->first == person.id;
    Row row{&person,
            &frame,
            space_.place(person),
            space_.velocity(person),
            heading_of(person, was_there ? before->second : 0),
            0};
    if (after != later.end() && after->id == person.id) {
      row.velocity = (space_.place(*after) - row.place) * fps_;
      row.turning = (heading_of(*after, row.heading) - row.heading) * fps_;
    } else {
      all_stay = false;
    }
    rows_.push_back(row);
  }
  headings_.clear();
  for (const Row& row : rows_) headings_.emplace_back(row.person->id, row.heading);
  put_sample(static_cast<double>(number));

  holdable_ = number;
  // Any two samples of one length get blended, whoever is in them.
  if (!all_stay && later.size() == rows_.size()) hold();
}

void Swarm::hold() {
  if (!holdable_) return;
  for (Row& row : rows_) {
    row.place += row.velocity * (1 - instant) / fps_;
    row.heading += row.turning * (1 - instant) / fps_;
  }
  put_sample(static_cast<double>(*holdable_ + 1) - instant);
  holdable_.reset();
}

void Swarm::put_sample(double time) {
  glm::dvec3 low = rows_.empty() ? glm::dvec3(0) : rows_.front().place;
  glm::dvec3 high = low;
  for (const Row& row : rows_) {
    low = glm::min(low, row.place);
    high = glm::max(high, row.place);
  }
  for (Column& column : columns_) {
    Text out([&](std::string_view text) { column.samples.append(text); });
    out.number(time, 3) << ": ";
    if (column.put_value) {
      put_list(out, rows_, [&](const Row& row) { column.put_value(out, row); });
    } else {
      put_extent(out, low - margin_, high + margin_, space_);
    }
    (out << ",\n").flush();
  }
}

void Swarm::declare(Text& out) const {
  for (const Column& column : columns_) {
    const bool is_primvar = column.declaration.find("primvars:") != std::string_view::npos;
    out << column.declaration << (is_primvar ? primvar_metadata("vertex", column.unit) : "")
        << "\n";
  }
}

void Swarm::drain(Text& out) {
  for (Column& column : columns_) {
    out << column.declaration << ".timeSamples = {\n";
    column.samples.drain([&](std::string_view text) { out << text; });
    out << "}\n";
  }
}

}  // namespace throng::exports::usd
