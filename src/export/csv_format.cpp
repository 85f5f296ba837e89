#include <fmt/format.h>

#include "base/people.hpp"
#include "export/attribute_column.hpp"
#include "export/formats.hpp"
#include "export/space.hpp"
#include "export/table_writers.hpp"
#include "export/text.hpp"

namespace throng::exports {
namespace {

class CsvWriter final : public cache::FrameWriter {
 public:
  CsvWriter(OutputFile& file, const SceneInfo& scene, const cache::WriteOptions& options)
      : scene_(scene),
        space_(scene, options),
        out_([&file](std::string_view text) { file.write(text); }) {
    for (const CrowdInfo& crowd : scene.crowds) crowds_.push_back(cell(crowd.name));
    for (const std::string& state : scene.states) states_.push_back(cell(state));
    const std::vector<std::string_view> own{"frame",   "time",  "id",       "crowd", "x",
                                            "y",       "z",     "vx",       "vy",    "vz",
                                            "heading", "phase", "activity", "state"};
    attributes_ = attribute_columns(scene, own);
    out_.print("{}", fmt::join(own, ","));
    for (const AttributeColumn& attribute : attributes_) out_ << "," << attribute.name;
    out_ << "\n";
  }

  void write(std::int64_t number, const Frame& frame) override {
    const std::string start = fmt::format("{},{:.9g},", number, frame.time);
    for (std::size_t row = 0; row < frame.people.size(); ++row) {
      const Person& person = frame.people[row];
      (out_ << start).number(person.id) << "," << crowds_[crowd_of(scene_, person.id)] << ",";
      for (const glm::dvec3 vector :
           {space_.root() + space_.place(person), space_.velocity(person)}) {
        for (int axis = 0; axis < 3; ++axis) out_.number(vector[axis], space_.decimals()) << ",";
      }
      out_.number(glm::degrees(heading_of(person)), 1) << ",";
      out_.number(person.gait_phase, 3) << ",";
      out_ << activity_names.at(static_cast<std::size_t>(person.activity)) << ",";
      if (person.state >= 0) out_ << states_.at(static_cast<std::size_t>(person.state));
      for (std::size_t k = 0; k < attributes_.size(); ++k)
        attributes_[k].put(out_ << ",", frame.attributes[k][row]);
      out_ << "\n";
    }
  }

  void finish(bool /*complete*/) override { out_.flush(); }

 private:
  const SceneInfo& scene_;
  Space space_;
  Text out_;
  std::vector<std::string> crowds_, states_;
  std::vector<AttributeColumn> attributes_;
};

}  // namespace

const cache::Format csv_format{".csv", "a table", cache::about<80>, cache::open_as<CsvWriter>};

}  // namespace throng::exports
