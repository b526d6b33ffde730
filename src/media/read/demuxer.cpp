#include "media/read/demuxer.h"

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "base/limits.h"
#include "base/text.h"
#include "media/read/stream_map.h"
#include "media/sequence.h"

extern "C" {
#include <libavutil/opt.h>
}

namespace smashpost::media {
namespace {

bool is_picture_stream(const AVStream& stream) {
  const AVCodecID codec = stream.codecpar->codec_id;
  const bool text_art = codec == AV_CODEC_ID_ANSI || codec == AV_CODEC_ID_BINTEXT;  // FFmpeg can "play" a text file.
  return stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO && !text_art &&
         (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
}

}  // namespace

void Demuxer::FreeIo::operator()(AVIOContext* io) const {
  av_freep(&io->buffer);
  avio_context_free(&io);
}

Demuxer::Demuxer(const std::string& path, const InputOptions& options, std::stop_token stop)
    : Demuxer(path, options, std::move(stop), Unprobed()) {
  find_video(options.maps);
  const std::string_view demuxer = context_->iformat->name;
  still_ = !is_pipe() && files_.front() == path && (demuxer == "image2" || demuxer.ends_with("_pipe"));
  if (still_ && video_->codecpar->codec_id == AV_CODEC_ID_WEBP) animation_ = AnimatedWebp::open(path, *context_);
  if (animation_) still_ = false;
}

Demuxer::Demuxer(const std::string& path, const InputOptions& options, std::stop_token stop, Unprobed)
    : name_(path == "-" ? "stdin" : path), stop_(std::move(stop)) {
  const AVInputFormat* format = options.format.empty() ? nullptr : av_find_input_format(options.format.c_str());
  if (options.format == "rawvideo" && options.video_size == Size{})
    throw UsageError("-input-format rawvideo needs -video_size WxH");
  Dictionary settings;
  settings.set("protocol_whitelist", "file");
  settings.set("pixel_format", options.pixel_format);
  settings.set("framerate", options.framerate);
  if (options.video_size != Size{})
    settings.set("video_size", fmt::format("{}x{}", options.video_size.width, options.video_size.height));
  const std::string url = locate(path, options.start_number, format, settings);

  AVFormatContext* context = allocated(avformat_alloc_context());
  context->pb = pipe_io_.get();
  take_logged_error();
  const int result = avformat_open_input(&context, url.c_str(), format, settings.address());
  context_.reset(context);
  if (result < 0) {
    const std::string cause = describe_error(result);
    if (cause.find("moov atom not found") != std::string::npos) {
      throw Error(
          "{}: the MP4 has no index: the recording was not finalised or is cut short; repair it with a tool such as "
          "untrunc",
          name_);
    }
    throw Error("{}: cannot be read as video or an image: {}", name_, cause);
  }
}

void Demuxer::for_each_packet(const std::string& path, const InputOptions& options, std::stop_token stop,
                              const std::function<void(const AVPacket&)>& take) {
  Demuxer input(path, options, std::move(stop), Unprobed());
  while (const PacketPtr packet = input.read_stored()) take(*packet);
}

std::string Demuxer::locate(const std::string& path, int start_number, const AVInputFormat*& format,
                            Dictionary& settings) {
  files_ = {path == "-" ? platform::kStandardInput : path};
  using Kind = platform::FileInfo::Kind;
  const std::optional<platform::FileInfo> info = path == "-" ? platform::FileInfo() : platform::info_of(path);
  if (!info) {
    const std::string cause = system_error_text();
    const std::optional<Sequence> sequence = Sequence::parse(path);
    std::vector<int> numbers = sequence ? sequence->numbers() : std::vector<int>();
    std::erase_if(numbers, [&](int number) { return number < start_number; });
    if (!sequence || numbers.empty()) throw Error("{}: {}", name_, cause);
    files_.clear();
    for (size_t i = 0; i < numbers.size(); ++i) {
      files_.push_back(sequence->path(numbers[i]));
      const int missing = i > 0 ? numbers[i] - numbers[i - 1] - 1 : 0;
      if (missing == 1) gaps_.push_back(std::to_string(numbers[i] - 1));
      if (missing > 1) gaps_.push_back(fmt::format("{} to {}", numbers[i] - missing, numbers[i] - 1));
    }
    format = av_find_input_format("image2");
    settings.set("pattern_type", "sequence");
    settings.set("start_number", std::to_string(numbers.front()));
    return "file:" + sequence->ffmpeg_pattern();
  }
  if (info->kind == Kind::kFolder) throw Error("{}: this is a folder; `smashpost batch` takes folders", name_);
  if (info->kind == Kind::kOther) {
    open_pipe(files_.front());
    return "";
  }
  if (info->size == 0) throw Error("{}: the file is empty", name_);
  // FFmpeg knows no signature for these, and can take their pixels for some other format's.
  if (format == nullptr && (extension_of(path) == ".pfm" || extension_of(path) == ".tga"))
    format = av_find_input_format("image2");
  settings.set("pattern_type", "none");
  return "file:" + path;
}

void Demuxer::open_pipe(const std::string& path) {
  constexpr int kBufferBytes = 1 << 16;
  pipe_ = platform::open_stream(path);
  if (!is_pipe()) throw Error("{}: {}", name_, system_error_text());
  auto* buffer = static_cast<uint8_t*>(allocated(av_malloc(kBufferBytes)));
  pipe_io_.reset(allocated(avio_alloc_context(buffer, kBufferBytes, 0, this, read_pipe, nullptr, nullptr)));
}

// FFmpeg's own pipe reader blocks, so a stalled producer would keep Ctrl-C from working.
int Demuxer::read_pipe(void* self, uint8_t* buffer, int size) {
  // After a stop, the stream ends with what the pipe already holds.
  constexpr int64_t kPipeBytes = 1 << 20;
  auto& demuxer = *static_cast<Demuxer*>(self);
  while (true) {
    const bool ending = demuxer.stop_.stop_requested();
    if (ending && demuxer.bytes_after_stop_ >= kPipeBytes) return AVERROR_EOF;
    const int64_t count = demuxer.pipe_.read_stream({reinterpret_cast<char*>(buffer), static_cast<size_t>(size)});
    if (ending) demuxer.bytes_after_stop_ += count > 0 ? count : kPipeBytes;
    if (count >= 0) return count > 0 ? static_cast<int>(count) : AVERROR_EOF;
    if (errno != EAGAIN) return AVERROR(errno);
  }
}

void Demuxer::pick_video(const std::vector<std::string>& maps) {
  mapped_ = mapped_streams(*context_, maps, name_);
  std::vector<AVStream*> pictures;
  for (const int index : mapped_) pictures.push_back(context_->streams[index]);
  if (maps.empty()) pictures.assign(context_->streams, context_->streams + context_->nb_streams);
  std::erase_if(pictures, [](const AVStream* stream) { return !is_picture_stream(*stream); });
  if (pictures.empty() && !maps.empty()) throw UsageError("-map: it selects no video track of {}; add -map 0:v", name_);
  const auto usual = std::ranges::find_if(
      pictures, [](const AVStream* stream) { return (stream->disposition & AV_DISPOSITION_DEFAULT) != 0; });
  if (!pictures.empty()) video_ = usual != pictures.end() ? *usual : pictures.front();
  if (video_ != nullptr && std::ranges::count(mapped_, video_->index) > 1)
    throw UsageError("-map: it selects the picture of {} twice, and smashpost writes it once; leave one out", name_);
  try {
    if (video_ != nullptr && video_->codecpar->width > 0)
      check_frame_size(video_->codecpar->width, video_->codecpar->height);
  } catch (const Error& error) {
    throw Error("{}: {}", name_, error.what());
  }
}

void Demuxer::find_video(const std::vector<std::string>& maps) {
  pick_video({});
  // Probing decodes a frame. A picture file has nothing more to tell, and its decoder checks the size itself.
  const std::string_view demuxer = context_->iformat->name;
  if (demuxer != "image2" && !demuxer.ends_with("_pipe")) {
    // A pipe cannot be read twice, so wait longer for a declared track. The wait ends once each has been heard.
    if (is_pipe() && demuxer == "mpegts" && (context_->ctx_flags & AVFMTCTX_NOHEADER) == 0) {
      context_->max_analyze_duration = int64_t{60} * AV_TIME_BASE;
      context_->probesize = int64_t{256} << 20;
    }
    avformat_find_stream_info(context_.get(), nullptr);
    damage_ = take_logged_error();
  }
  pick_video(maps);
  if (video_ == nullptr) throw Error("{}: there is no video or picture in it", name_);
}

void Demuxer::announce(const Log& log) const {
  constexpr size_t kMostNamed = 8;
  if (!gaps_.empty()) {
    const auto named = static_cast<ptrdiff_t>(std::min(gaps_.size(), kMostNamed));
    log.warn("{}: the sequence has gaps: it lacks {}{}; its {} pictures are taken one after another", name_,
             join({gaps_.begin(), gaps_.begin() + named}, ", "), gaps_.size() > kMostNamed ? " and more" : "",
             files_.size());
  }
  const auto pictures = std::count_if(context_->streams, context_->streams + context_->nb_streams,
                                      [](const AVStream* stream) { return is_picture_stream(*stream); });
  if (pictures > 1 && mapped_.empty())
    log.info("{}: it has {} video tracks; track {}, the default one, is processed, and -map picks another", name_,
             pictures, video_->index);
}

PacketPtr Demuxer::read() {
  if (animation_) {
    PacketPtr frame = is_stopped() ? nullptr : animation_->read();
    if (!frame && !is_stopped() && !animation_->has_ended()) damage_ = "a frame does not decode";
    return frame;
  }
  if (!gaps_.empty()) return read_listed_file();
  // The other formats count their frames, or have a free clock, or have an index that FFmpeg has checked.
  const bool stores_times = is("matroska") || is("flv") || is("live_flv") || is("nut") || is("asf");
  return stores_times ? mender_.next(*context_, [this] { return read_stored(); }) : read_stored();
}

PacketPtr Demuxer::read_listed_file() {
  if (next_file_ >= std::ssize(files_) || is_stopped()) return nullptr;
  const std::string bytes = read_file(files_[next_file_], INT_MAX / 2);
  PacketPtr packet = new_packet();
  check(av_new_packet(packet.get(), static_cast<int>(bytes.size())), name_);
  std::memcpy(packet->data, bytes.data(), bytes.size());
  packet->pts = packet->dts = next_file_++;
  packet->duration = 1;
  packet->flags = AV_PKT_FLAG_KEY;
  return packet;
}

PacketPtr Demuxer::read_stored() {
  constexpr int kMostFailures = 1000;
  PacketPtr packet = new_packet();
  for (int failures = 0; failures < kMostFailures && !is_stopped(); ++failures) {
    take_logged_error();
    const int64_t position = context_->pb != nullptr ? avio_tell(context_->pb) : 0;
    const int result = raw_frames_.read(*context_, *packet);
    // FFmpeg finds the end of a DASH stream by failing to load the fragment after its last.
    const std::string logged = take_logged_error();
    if (!logged.empty() && !(is("dash") && logged.find("fragment") != std::string::npos)) damage_ = logged;
    if (result >= 0) {
      if ((packet->flags & AV_PKT_FLAG_CORRUPT) != 0) damage_ = "a packet is incomplete";
      if (has_free_clock()) clock_.restamp(*packet, *context_->streams[packet->stream_index]);
      return packet;
    }
    if (result == AVERROR_EOF) {
      const bool y4m = std::string_view(context_->iformat->name) == "yuv4mpegpipe";  // It drops half a frame silently.
      if (y4m && avio_tell(context_->pb) > position) damage_ = "the last frame is incomplete";
      int64_t unit = 0;  // So does MPEG-TS with half a packet.
      if (av_opt_get_int(context_.get(), "ts_packetsize", AV_OPT_SEARCH_CHILDREN, &unit) >= 0 && unit > 0 &&
          avio_tell(context_->pb) % unit != 0) {
        damage_ = "the last packet is incomplete";
      }
      break;
    }
    // A failing disk is not a damaged recording: the rest of it is still there to be read another time.
    const int io_error = context_->pb != nullptr ? context_->pb->error : 0;
    if (io_error < 0 && io_error != AVERROR_EOF && io_error != AVERROR_EXIT) check(io_error, name_ + ": cannot read");
    if (damage_.empty()) damage_ = describe_error(result);
  }
  return nullptr;
}

void Demuxer::merge_index(std::vector<AVIndexEntry>& shared) {
  if (is("mov") || has_free_clock()) return;  // The first has all of its index, and the second searches without one.
  const int count = avformat_index_get_entries_count(video_);
  if (count > std::ssize(shared)) {
    shared.clear();
    for (int i = 0; i < count; ++i) shared.push_back(*avformat_index_get_entry(video_, i));
  } else if (count < std::ssize(shared)) {
    for (const AVIndexEntry& entry : shared)
      av_add_index_entry(video_, entry.pos, entry.timestamp, entry.size, entry.min_distance, entry.flags);
  }
}

bool Demuxer::seek(int64_t time) {
  if (is_pipe() || still_ || animation_) return false;
  if (!gaps_.empty()) {
    next_file_ = std::max<int64_t>(av_rescale_q_rnd(time, kMicroseconds, video_->time_base, AV_ROUND_DOWN), 0);
    return true;
  }
  clock_ = {};
  raw_frames_.forget_position();
  if (has_free_clock()) time -= int64_t{10} * AV_TIME_BASE;  // With no index, a seek lands between key frames.
  if (time <= start_time()) return false;
  const auto seek_to = [&](int64_t place) {
    return avformat_seek_file(context_.get(), -1, INT64_MIN, place, place, 0) >= 0;
  };
  if (!seek_to(time)) return false;
  // An index may go by when a key frame is decoded. In an open GOP, the frames that are shown between then and the key
  // frame itself need the GOP before.
  if (video_->codecpar->video_delay > 0 && !has_free_clock()) {
    PacketPtr key = read_stored();
    while (key && key->stream_index != video_->index) key = read_stored();
    const bool is_late =
        key && key->pts != AV_NOPTS_VALUE && av_compare_ts(key->pts, video_->time_base, time, kMicroseconds) > 0;
    if (!is_late || !seek_to(std::max(time - kSecond, start_time()))) seek_to(time);
    damage_.clear();
  }
  mender_.forget();
  return true;
}

}  // namespace smashpost::media
