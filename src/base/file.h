#pragma once

#include <cstddef>
#include <string>

namespace smashpost {

/// A whole file. A missing or empty one, or one over `limit` bytes, is an Error that names it.
std::string read_file(const std::string& path, size_t limit);

/// Returns a text file as decode_text() gives it. Every Error names the file.
std::string read_text_file(const std::string& path);

/// In lower case and with its dot, or empty.
std::string extension_of(const std::string& path);
std::string file_name_of(const std::string& path);
/// The file's name without its extension.
std::string stem_of(const std::string& path);
/// With its last separator, or empty for a bare name.
std::string folder_of(const std::string& path);
/// Either part may be empty. A `name` that is a full path is returned as it is.
std::string join_path(const std::string& folder, const std::string& name);

/// A name that is written in a file in `folder`, as a path. A relative one is beside that file, and may use
/// backslashes.
std::string path_beside(const std::string& folder, const std::string& name);

bool file_exists(const std::string& path);
bool is_file(const std::string& path);
bool is_folder(const std::string& path);
/// Whether both names lead to one file, through any links.
bool same_file(const std::string& first, const std::string& second);

/// With its parents. On failure, `errno` has the cause.
bool make_folders(const std::string& path);
/// Removes a folder and the files in it, if it is there.
void remove_folder(const std::string& path);

/// The words for the current `errno`.
std::string system_error_text();

}  // namespace smashpost
