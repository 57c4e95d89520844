sharpwave_sources(host gauges.cpp history.cpp named_fields.cpp output_fields.cpp point_rule.cpp
  point_state.cpp query.cpp recorder.cpp restart.cpp run.cpp snapshot.cpp)
sharpwave_sources(front machine.cpp)
