#include "viewer/palette.hpp"
#include "viewer/plot.hpp"
#include "viewer/plot/sheet.hpp"

namespace throng::viewer {

Image plot_survey(const SceneInfo& scene, const Survey& survey, Size size,
                  const std::string& title) {
  Sheet sheet(scene, size);
  cairo_t* const pen = sheet.pen();
  for (std::size_t k = 0; k < survey.starts.size(); ++k) {
    const glm::vec3 colour = encoded(crowd_colours[k % crowd_colours.size()]);
    sheet.trace(survey.starts[k], pen);
    sheet.set_colour(colour, survey.starts[k].polygons.empty() ? 1 : 0.2);
    cairo_fill(pen);
    if (k < crowd_colours.size())
      sheet.add_key(glm::mix(glm::vec3(1), colour, 0.3F), scene.crowds[k].name);
  }
  if (!survey.cut_off.polygons.empty()) {
    const glm::vec3 red(0.93F, 0.45F, 0.42F);
    sheet.trace(survey.cut_off, pen);
    sheet.set_colour(red);
    cairo_fill(pen);
    sheet.add_key(red, "cannot be reached");
  }
  if (!survey.streets.empty()) {
    const double most =
        std::ranges::max(survey.streets, {}, &Survey::Street::integration).integration;
    cairo_set_line_width(
        pen, std::clamp(0.8 * sheet.pixels_per_metre(), sheet.em() / 10, sheet.em() / 4));
    for (const Survey::Street& street : survey.streets) {
      sheet.set_colour(ramp(static_cast<float>(street.integration / most)));
      for (const Point end : {street.from, street.to})
        cairo_line_to(pen, sheet.to_pixel(end).x, sheet.to_pixel(end).y);
      cairo_stroke(pen);
    }
    sheet.add_ramp(most, "integration");
  }
  return sheet.finish(title);
}

}  // namespace throng::viewer
