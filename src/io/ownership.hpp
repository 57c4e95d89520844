// No command changes a file that it reads, or one that Sharpwave did not write. A file's content
// says who wrote it, so this holds for folders that were moved, or made by earlier releases.
#pragma once

#include "base/files.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// The input that is this very file, by whatever path; or null.
const InputFile* input_at(const Path& path, const std::vector<InputFile>& inputs);

/// Refuses a file that is in the way, unless it `is_own` and no input.
void require_replaceable(const Path& path, bool is_own, const std::vector<InputFile>& inputs = {});

bool begins_with(const Path& path, std::string_view text);
bool is_exported_hdf5(const Path& path);

/// Refuses a folder in which a run of this problem would harm a file.
void require_safe_folder(const Path& folder, const Problem& problem, bool is_restart);

/// Removes the frames and records of an earlier run, in a folder that is safe.
void clear_run(const Path& folder);

/// The record of a problem ends with a checksum, so that one which the user has edited is kept.
std::string signed_record(const std::string& text);
bool is_unchanged_record(const Path& path);

/// The names for the record of the problem, in the order in which they are tried.
Path next_record_name(const Path& record);

}  // namespace sharpwave
