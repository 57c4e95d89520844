sharpwave_sources(host coarsen.cpp solution.cpp regularity.cpp)
sharpwave_sources(front orders.cpp study.cpp study_plan.cpp study_report.cpp)
