#include "lut/ocio.h"

#include <OpenColorIO/OpenColorIO.h>

#include "base/limits.h"
#include "base/output_file.h"
#include "base/scratch_folder.h"
#include "base/text.h"

namespace smashpost {
namespace {

namespace ocio = OCIO_NAMESPACE;

/// OpenColorIO reads only from a path. It expands `$NAME` there and caches by it, so it gets a fresh copy.
struct CopyFolder : ScratchFolder {
  ~CopyFolder() { ocio::ClearAllCaches(); }
};

/// The file's own cube where that is all it holds. Otherwise a finer one whose nodes include that cube's.
int size_to_sample(const ocio::Processor& processor) {
  constexpr int kFine = 65;
  const ocio::GroupTransformRcPtr steps = processor.createGroupTransform();
  for (int i = 0; i < steps->getNumTransforms(); ++i) {
    if (const auto cube = ocio::DynamicPtrCast<const ocio::Lut3DTransform>(steps->getTransform(i))) {
      const int cells = std::max(static_cast<int>(cube->getGridSize()) - 1, 1);
      return steps->getNumTransforms() == 1 ? cells + 1 : (kFine - 2 + cells) / cells * cells + 1;
    }
  }
  return kFine;
}

void check_sizes(const ocio::Processor& processor) {
  const ocio::GroupTransformRcPtr steps = processor.createGroupTransform();
  for (int i = 0; i < steps->getNumTransforms(); ++i) {
    const auto curve = ocio::DynamicPtrCast<const ocio::Lut1DTransform>(steps->getTransform(i));
    if (curve && curve->getLength() > kMaxCurveSize)
      throw Error("a 1D LUT has at most {} entries, not {}", kMaxCurveSize, curve->getLength());
  }
}

Lut sample(const ocio::Processor& processor) {
  check_sizes(processor);
  constexpr int kCurveEntries = 4096;
  Lut lut;
  if (processor.hasChannelCrosstalk()) {
    lut.cube = Lut3d::identity(size_to_sample(processor));
  } else {
    lut.shaper.emplace();
    for (int i = 0; i < kCurveEntries; ++i)
      lut.shaper->entries.push_back(grey(static_cast<float>(i) / (kCurveEntries - 1)));
  }
  std::vector<Rgb>& colours = lut.cube ? lut.cube->nodes : lut.shaper->entries;
  ocio::PackedImageDesc image(colours.data(), std::ssize(colours), 1, 3);
  processor.getOptimizedCPUProcessor(ocio::OPTIMIZATION_LOSSLESS)->apply(image);
  for (const Rgb& c : colours) {
    if (!std::isfinite(c.r + c.g + c.b)) throw Error("it gives a value that is not a finite number");
  }
  return lut;
}

}  // namespace

bool is_ocio_extension(const std::string& extension) {
  return extension == ".3dl" || extension == ".csp" || extension == ".spi3d" || extension == ".spi1d" ||
         extension == ".clf";
}

ParsedLut parse_with_ocio(std::string bytes, const std::string& extension) {
  std::string text = decode_text(std::move(bytes));
  // The XML declaration may name the encoding that the text no longer has.
  if (text.starts_with("<?xml") && text.find("?>") != std::string::npos)
    text.replace(0, text.find("?>"), "<?xml version=\"1.0\"");
  const CopyFolder folder;
  const std::string path = folder.path() + "/lut" + extension;
  write_file(path, text + "\n", Overwrite(false));
  try {
    const ocio::FileTransformRcPtr file = ocio::FileTransform::Create();
    file->setSrc(path.c_str());
    file->setInterpolation(ocio::INTERP_BEST);
    return {sample(*ocio::Config::CreateRaw()->getProcessor(file)), extension.substr(1) + ", through OpenColorIO"};
  } catch (const ocio::Exception& error) {
    std::string cause = replace_all(replace_all(error.what(), path, "the file"), "\n", " ");
    const size_t detail = cause.find("failed with:");
    if (detail != std::string::npos) cause = trim(cause.substr(detail + std::string_view("failed with:").size()));
    throw Error("this is not a valid {} LUT: {}", extension, cause.substr(0, 200));
  }
}

}  // namespace smashpost
