sharpwave_sources(front bench_command.cpp command_line.cpp converge_command.cpp exit_code.cpp
  export_command.cpp info_command.cpp plot_command.cpp progress.cpp run_command.cpp
  verify_command.cpp)
