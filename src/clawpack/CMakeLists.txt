sharpwave_sources(device pencil.cpp routine_kernels.cpp)
sharpwave_sources(host escape.cpp library.cpp routine.cpp row.cpp trial.cpp trial_problems.cpp)
sharpwave_sources(front constants.cpp debug_info.cpp elf_file.cpp identities.cpp operand.cpp
  globals_trial.cpp routine_trial.cpp symbols.cpp trace.cpp)
