#include "export/usd/stage.hpp"

namespace throng::exports::usd {
namespace {

constexpr const char* material = R"(def Material "Paint" {
token outputs:surface.connect = </Shot/Paint/surface.outputs:surface>
def Shader "surface" {
uniform token info:id = "UsdPreviewSurface"
color3f inputs:diffuseColor.connect = </Shot/Paint/colour.outputs:result>
float inputs:roughness = 0.85
token outputs:surface
}
def Shader "colour" {
uniform token info:id = "UsdPrimvarReader_float3"
string inputs:varname = "displayColor"
float3 inputs:fallback = (0.5, 0.5, 0.5)
float3 outputs:result
}
}
)";

class Props {
 public:
  Props(Text& out, const cache::WriteOptions& options, const Space& space, const Staging& staging)
      : out_(out), options_(options), space_(space), staging_(staging) {}

  void put_mesh(const Prop& prop) {
    out_.print("def Mesh \"{}\" (\ndisplayName = {}\n{}\n) {{\n{}", prop.key, string_of(prop.name),
               binds_paint, paint);
    put_shape(out_, prop.mesh, space_);
    put_surface(out_, prop.mesh);
    if (prop.moves) put_transform(prop);
    if (!prop.shown.empty()) {
      put_presence(out_, prop.shown, 1);
      out_ << "uniform token[] xformOpOrder = [\"xformOp:scale\"]\n";
    }
    out_ << "}\n";
  }

  void put_camera(const Prop& prop) {
    // Lenses are measured in tenths of the stage's unit.
    const double millimetre = 0.01 / options_.unit;
    out_.print("def Camera \"{}\" (displayName = {}) {{\n", prop.key, string_of(prop.name));
    out_.print("float horizontalAperture = {:.6g}\nfloat verticalAperture = {:.6g}\n",
               36 * millimetre, 20.25 * millimetre);
    out_.print("float2 clippingRange = ({:.6g}, {:.0f})\n", 0.1 / options_.unit,
               50'000 / options_.unit);
    put_attribute(prop, "float focalLength",
                  [&](const Placement& at) { out_.number(at.focal_length * millimetre, 6); });
    put_transform(prop);
    out_ << "}\n";
  }

 private:
  void put_attribute(const Prop& prop, std::string_view name,
                     const std::function<void(const Placement&)>& put_value) {
    if (!prop.moves) {
      out_ << name << " = ";
      put_value(prop.at(0));
      out_ << "\n";
      return;
    }
    out_ << name << ".timeSamples = {\n";
    staging_.follow(prop, options_.fps, [&](std::int64_t frame, const Placement& at) {
      out_.print("{}: ", frame);
      put_value(at);
      out_ << ",\n";
    });
    out_ << "}\n";
  }

  void put_transform(const Prop& prop) {
    put_attribute(prop, "double3 xformOp:translate",
                  [&](const Placement& at) { put(out_, at.place, space_.decimals()); });
    put_attribute(prop, "quatf xformOp:orient",
                  [&](const Placement& at) { put(out_, at.turn, 7); });
    out_ << "uniform token[] xformOpOrder = [\"xformOp:translate\", \"xformOp:orient\"]\n";
  }

  Text& out_;
  const cache::WriteOptions& options_;
  const Space& space_;
  const Staging& staging_;
};

}  // namespace

void put_header(Text& out, const cache::WriteOptions& options, const std::string& more) {
  out.print("#usda 1.0\n(\ndefaultPrim = \"Shot\"\nupAxis = \"{}\"\nmetersPerUnit = {}\n",
            options.y_is_up ? "Y" : "Z", options.unit);
  out.print("timeCodesPerSecond = {0}\nframesPerSecond = {0}\n{1})\n", options.fps, more);
}

void open_shot(Text& out, const SceneInfo& scene, const cache::WriteOptions& options,
               const Space& space, const Staging& staging) {
  put_header(out, options,
             fmt::format("startTimeCode = {}\nendTimeCode = {}\n", staging.first, staging.last));
  put(out << "def Xform \"Shot\" (kind = \"assembly\") {\ndouble3 xformOp:translate = ",
      space.root(), 4);
  out << "\nuniform token[] xformOpOrder = [\"xformOp:translate\"]\n";
  put_list(out << "custom uniform string[] throng:crowds = ", scene.crowds,
           [&](const CrowdInfo& crowd) { out << string_of(crowd.name); });
  put_list(out << "\ncustom uniform int64[] throng:firstIds = ", scene.crowds,
           [&](const CrowdInfo& crowd) { out.print("{}", crowd.first_id); });
  out << "\n" << material;
  put(out << "def DistantLight \"Sun\" {\nfloat inputs:intensity = 1\nbool inputs:normalize = "
             "1\nquatf xformOp:orient = ",
      staging.sun);
  out << "\nuniform token[] xformOpOrder = [\"xformOp:orient\"]\n}\n";

  Props props(out, options, space, staging);
  out << "def Xform \"Set\" {\n";
  for (const Prop& prop : staging.set) props.put_mesh(prop);
  out << "}\ndef Xform \"Cameras\" {\n";
  for (const Prop& prop : staging.cameras) props.put_camera(prop);
  out << "}\n";
}

}  // namespace throng::exports::usd
