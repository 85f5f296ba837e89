find_package(glm REQUIRED)
find_package(OpenGL REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)

add_library(throng_figure STATIC
  clip.cpp mannequin.cpp mannequin_mesh.cpp poser.cpp skin.cpp skinning.cpp walk.cpp wardrobe.cpp)
target_link_libraries(throng_figure
  PUBLIC throng_settings glm::glm PRIVATE throng_base throng_import ${STB_LIBRARY})

# What figures stand in, and the cameras that see them. GLU's tessellator needs no OpenGL context;
# the target is apart so that the library does not link GLU.
add_library(throng_set STATIC set/mesh.cpp set/triangulate.cpp set/view.cpp)
target_link_libraries(throng_set PUBLIC throng_settings glm::glm PRIVATE OpenGL::GLU)
