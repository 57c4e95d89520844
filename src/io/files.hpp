// Writing files so that a crash leaves either the old file or the new one, never half of one.
#pragma once

#include <filesystem>
#include <string>

namespace sharpwave {

using Path = std::filesystem::path;

/// Throws a ResourceError: "cannot <action> <path>: <what errno says>".
[[noreturn]] void fail_on_file(const std::string& action, const Path& path);

/// The hidden name under which a file is written, before `publish` gives it its own.
Path draft_of(const Path& path);

/// Flushes the draft to the disk and renames it.
void publish(const Path& path);

void write_atomically(const Path& path, const std::string& text);

}  // namespace sharpwave
