#include "jobs/series.h"

#include "base/file.h"
#include "base/limits.h"
#include "jobs/batch/fingerprint.h"
#include "jobs/batch/record.h"
#include "jobs/saved_work.h"
#include "media/write/image_files.h"

namespace smashpost {
namespace {

std::string note_path_for(const Transcode& job) { return OutputFile::hidden_beside(job.output, ".smashpost-done"); }

/// `file` is the output, under its own name or not yet.
std::string note_for(const Transcode& job, const Recipe& recipe, const std::string& file) {
  return batch::hash_of(fmt::format("{} {} {} {}", batch::kPictureRevision, quick_stamp_of(job.input, 0),
                                    batch::Fingerprint::of(recipe).hash(), quick_stamp_of(file))) +
         "\n";
}

}  // namespace

bool Series::has(const Transcode& job, const Recipe& recipe) {
  const std::string note = note_path_for(job);
  const std::string file = is_file(job.output) ? job.output : media::first_file_of(job.output, recipe.output);
  const bool has_note = platform::info_of(note).value_or(platform::FileInfo()).size > 0;
  if (!has_note || !is_file(file) || read_file(note, kMaxTextFileBytes) != note_for(job, recipe, file)) return false;
  notes_.push_back(note);
  return true;
}

Observer Series::noting(const Transcode& job, const Recipe& recipe, Observer observer) {
  observer.completed = [this, job, recipe](const std::string& unnamed) {
    if (is_file(unnamed))
      write_file(notes_.emplace_back(note_path_for(job)), note_for(job, recipe, unnamed), Overwrite(true));
  };
  return observer;
}

void Series::finish() const {
  for (const std::string& note : notes_) platform::remove_path(note);
}

}  // namespace smashpost
