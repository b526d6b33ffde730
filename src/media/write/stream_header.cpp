#include "media/write/stream_header.h"

#include <cstring>

extern "C" {
#include <libavcodec/bsf.h>
}

namespace smashpost::media {

bool lacks_stream_header(const AVCodecParameters& codec) {
  return (codec.codec_id == AV_CODEC_ID_H264 || codec.codec_id == AV_CODEC_ID_HEVC) && codec.extradata_size == 0;
}

void take_stream_header(const AVPacket& first, AVCodecParameters& codec, const std::string& failure) {
  AVBSFContext* opened = nullptr;
  check(av_bsf_list_parse_str("extract_extradata", &opened), failure);
  const Handle<AVBSFContext, av_bsf_free> filter(opened);
  const PacketPtr packet(allocated(av_packet_clone(&first)));
  check(avcodec_parameters_copy(filter->par_in, &codec), failure);
  check(av_bsf_init(filter.get()), failure);
  check(av_bsf_send_packet(filter.get(), packet.get()), failure);
  check(av_bsf_receive_packet(filter.get(), packet.get()), failure);
  size_t size = 0;
  const uint8_t* header = av_packet_get_side_data(packet.get(), AV_PKT_DATA_NEW_EXTRADATA, &size);
  if (header == nullptr)
    throw Error("{}: the encoder gave no header for its stream; choose another with -c:v", failure);
  av_freep(&codec.extradata);
  codec.extradata = static_cast<uint8_t*>(allocated(av_mallocz(size + AV_INPUT_BUFFER_PADDING_SIZE)));
  codec.extradata_size = static_cast<int>(size);
  std::memcpy(codec.extradata, header, size);
}

}  // namespace smashpost::media
