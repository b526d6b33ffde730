#include "media/write/journal.h"

#include <cstring>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/file.h"
#include "base/path.h"
#include "media/write/plain_bytes.h"

namespace smashpost::media {
namespace {

constexpr int kVersion = 1;

struct Header {
  int64_t pts = 0;
  int64_t dts = 0;
  int64_t duration = 0;
  int32_t flags = 0;
  int32_t size = -1;  ///< -1 marks the end of a piece.
  int32_t side_size = 0;
  int16_t whole = 0;
  int16_t stream = 0;
};

/// Stands ahead of each piece of side data.
struct SideHeader {
  int32_t type;
  int32_t size;
};

PacketPtr packet_from(const Header& header, std::string_view bytes) {
  PacketPtr packet = new_packet();
  check(av_new_packet(packet.get(), header.size), "saved work");
  std::memcpy(packet->data, bytes.data(), header.size);
  packet->pts = header.pts;
  packet->dts = header.dts;
  packet->duration = header.duration;
  packet->flags = header.flags;
  packet->stream_index = header.stream;
  for (bytes.remove_prefix(header.size); !bytes.empty();) {
    const auto side = taken_from<SideHeader>(bytes);
    const std::string_view data = bytes.substr(0, side.size);
    std::ranges::copy(data, allocated(av_packet_new_side_data(
                                packet.get(), static_cast<AVPacketSideDataType>(side.type), data.size())));
    bytes.remove_prefix(data.size());
  }
  return packet;
}

std::string problem_with(const std::string& first_line, const JournalKey& key) {
  const auto found = nlohmann::json::parse(first_line, nullptr, false);
  if (!found.is_object() || !found.contains("version")) return "it is damaged";
  const auto differs = [&](const char* name, const nlohmann::json& value) {
    return !found.contains(name) || found[name] != value;
  };
  if (differs("version", kVersion)) return "it was written by another version of smashpost";
  if (differs("input", key.input)) return "the input has changed";
  if (differs("options", key.options)) return "the options, or a file that they name, have changed";
  return differs("stream", key.stream) ? "the encoder has changed" : "";
}

}  // namespace

JournalState JournalState::of(const std::string& path, const JournalKey& key) {
  if (!is_file(path)) return {};
  JournalReader reader(path);
  JournalState usable{.problem = problem_with(reader.first_line, key)};
  if (!usable.problem.empty()) return usable;
  JournalState read;
  while (const std::optional<JournalReader::Record> record = reader.next()) {
    read.bytes = reader.bytes_read;
    read.finished = !record->packet;
    if (record->packet) {
      ++read.frames;
      read.last_frame = std::max(read.last_frame, record->packet->pts);
    }
    if (record->whole) usable = read;
  }
  // A power cut can leave anything after the last whole record, and that harms none before it.
  if (reader.damaged && usable.frames == 0) usable.problem = "it is damaged";
  return usable;
}

JournalReader::JournalReader(const std::string& path) : file_(platform::open_file(path, platform::Open::kRead)) {
  constexpr size_t kLongestLine = 1000;
  if (!file_) throw Error("{}: {}", path, system_error_text());
  while (!first_line.ends_with('\n') && first_line.size() < kLongestLine && read(first_line, 1)) {
  }
}

bool JournalReader::read(std::string& bytes, size_t count) {
  const size_t got = read_onto(bytes, file_, count);
  bytes_read += static_cast<int64_t>(got);
  return got == count;
}

std::optional<JournalReader::Record> JournalReader::next() {
  std::string bytes;
  if (!read(bytes, sizeof(Header))) return std::nullopt;
  std::string_view rest = bytes;
  const auto header = taken_from<Header>(rest);
  const int64_t length = int64_t{std::max(header.size, 0)} + header.side_size;
  damaged = header.side_size < 0 || length > INT_MAX / 2;
  const int64_t left = file_.info().value_or(platform::FileInfo()).size - bytes_read;
  if (damaged || length > left || !read(bytes, length + sizeof(uint64_t))) return std::nullopt;
  damaged = !has_right_checksum(bytes);
  if (damaged) return std::nullopt;
  rest = std::string_view(bytes).substr(sizeof(Header), length);
  return Record{header.size >= 0 ? packet_from(header, rest) : nullptr, header.whole != 0,
                bytes_read - std::ssize(bytes) + int64_t{sizeof(Header)}};
}

JournalWriter::JournalWriter(const std::string& path, const JournalKey& key, const JournalState& state)
    : saved_until_(state.last_frame) {
  std::error_code failure;
  if (state.bytes > 0) {
    std::filesystem::resize_file(as_path(path), state.bytes, failure);
  } else {
    platform::remove_path(path);
  }
  file_ = platform::open_file(path, state.bytes > 0 ? platform::Open::kUpdate : platform::Open::kCreate);
  const nlohmann::ordered_json line{
      {"version", kVersion}, {"input", key.input}, {"options", key.options}, {"stream", key.stream}};
  if (failure || !file_ || !(state.bytes > 0 ? file_.seek(state.bytes) : file_.write(line.dump() + "\n")))
    throw Error("{}: cannot write: {}", path, failure ? failure.message() : system_error_text());
}

bool JournalWriter::add(const AVPacket& packet) {
  awaited_.erase(packet.pts);
  latest_ = std::max(latest_, packet.pts);
  // A new encoder starts with a key frame, which may follow any packet that leaves no earlier frame still to come.
  const bool whole = awaited_.empty() || *awaited_.begin() > latest_;
  if (!write(&packet, whole)) return false;
  if (whole) saved_until_ = latest_;
  // This is for a power cut. A killed process loses nothing that it has written.
  constexpr std::chrono::seconds kBetweenFlushes(5);
  if (std::chrono::steady_clock::now() < flushed_ + kBetweenFlushes) return true;
  flushed_ = std::chrono::steady_clock::now();
  return file_.flush_to_disk();
}

bool JournalWriter::finish() { return write(nullptr, true) && file_.flush_to_disk(); }

bool JournalWriter::write(const AVPacket* packet, bool whole) {
  std::string bytes(sizeof(Header), '\0');
  Header header{.whole = static_cast<int16_t>(whole)};
  if (packet != nullptr) {
    bytes.reserve(bytes.size() + packet->size + 256);
    bytes.append(reinterpret_cast<const char*>(packet->data), packet->size);
    for (const AVPacketSideData& side : std::span(packet->side_data, packet->side_data_elems)) {
      bytes += bytes_of(SideHeader{side.type, static_cast<int32_t>(side.size)});
      bytes.append(reinterpret_cast<const char*>(side.data), side.size);
    }
    header = {packet->pts,      packet->dts,
              packet->duration, packet->flags,
              packet->size,     static_cast<int32_t>(bytes.size() - sizeof(Header)) - packet->size,
              header.whole,     static_cast<int16_t>(packet->stream_index)};
  }
  std::memcpy(bytes.data(), &header, sizeof(header));
  append_checksum(bytes);
  return file_.write(bytes);
}

}  // namespace smashpost::media
