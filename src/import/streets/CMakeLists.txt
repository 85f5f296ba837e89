target_sources(throng_import PRIVATE
  crossings.cpp entrances.cpp goals.cpp layout.cpp pavements.cpp roads.cpp sidewalks.cpp syntax.cpp
  town.cpp traffic.cpp)
