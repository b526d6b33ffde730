#include "vulkan/gpu.h"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "base/error.h"
#include "base/text.h"
#include "vulkan/block_pool.h"
#include "vulkan/watched_calls.h"

namespace smashpost::vulkan {
namespace {

bool validation_wanted() {
  const char* value = std::getenv("SMASHPOST_VALIDATE");
  return value != nullptr && std::string_view(value) == "1";
}

Device::Kind kind_of(VkPhysicalDeviceType type) {
  switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU:
      return Device::Kind::kDiscrete;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU:
      return Device::Kind::kIntegrated;
    case VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU:
      return Device::Kind::kVirtual;
    default:
      return Device::Kind::kSoftware;
  }
}

std::string driver_of(VkInstance instance, VkPhysicalDevice device, const VkPhysicalDeviceProperties& known) {
  std::string text =
      fmt::format("vendor {:04x}, device {:04x}, version {:08x}, Vulkan {}.{}", known.vendorID, known.deviceID,
                  known.driverVersion, VK_API_VERSION_MAJOR(known.apiVersion), VK_API_VERSION_MINOR(known.apiVersion));
  const auto ask = reinterpret_cast<PFN_vkGetPhysicalDeviceProperties2>(
      vkGetInstanceProcAddr(instance, "vkGetPhysicalDeviceProperties2"));
  if (ask == nullptr || known.apiVersion < VK_API_VERSION_1_2) return text;
  VkPhysicalDeviceDriverProperties driver{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
  VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &driver};
  ask(device, &properties);
  return fmt::format("{} {} ({})", std::string(driver.driverName), std::string(driver.driverInfo), text);
}

/// The loader unloads the drivers with the last instance, and Mesa's leaks 10 MB each time it is loaded. One instance
/// that is never destroyed keeps them in.
void keep_drivers_loaded() {
  static std::once_flag once;
  std::call_once(once, [] {
    static VkInstance instance = VK_NULL_HANDLE;
    const VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    vkCreateInstance(&info, nullptr, &instance);
  });
}

}  // namespace

size_t find_device(const std::vector<Device>& devices, const std::string& wanted) {
  if (devices.empty()) {
    throw DeviceError("no Vulkan device: install your GPU's Vulkan driver, or mesa-vulkan-drivers for a software one");
  }
  if (wanted.empty()) {
    return std::min_element(devices.begin(), devices.end(),
                            [](const Device& a, const Device& b) { return a.kind < b.kind; }) -
           devices.begin();
  }
  for (size_t i = 0; i < devices.size(); ++i) {
    const bool by_number = parse_number(wanted).has_value();
    if (by_number ? wanted == std::to_string(i)
                  : lower_case(devices[i].name).find(lower_case(wanted)) != std::string::npos)
      return i;
  }
  throw UsageError("-device {}: no such Vulkan device; `smashpost devices` lists them", wanted);
}

std::string library_version() { return fmt::format("libplacebo {}.{}", PL_MAJOR_VER, PL_API_VER); }

Instance::Instance(Log log) : log_(std::move(log)) {
  if (vkGetInstanceProcAddr(VK_NULL_HANDLE, "vkCreateInstance") == nullptr) return;  // There is no loader.
  keep_drivers_loaded();
  const pl_log_params log_params{receive, this, PL_LOG_WARN};
  placebo_log_.reset(pl_log_create(PL_API_VER, &log_params));
  pl_vk_inst_params params{};
  params.get_proc_addr = vkGetInstanceProcAddr;
  params.debug = validation_wanted();
  instance_.reset(pl_vk_inst_create(placebo_log_.get(), &params));
  if (!instance_ || !params.debug) return;
  const auto* layers = instance_->layers;
  if (std::none_of(layers, layers + instance_->num_layers,
                   [](std::string_view name) { return name.ends_with("_validation"); })) {
    throw Error("SMASHPOST_VALIDATE is set, but the Vulkan validation layers are not installed");
  }
}

void Instance::receive(void* self, pl_log_level level, const char* message) {
  auto& instance = *static_cast<Instance*>(self);
  instance.log_.debug("vulkan: {}", message);
  const std::lock_guard lock(instance.mutex_);
  if (level <= PL_LOG_ERR) instance.errors_.append(message).append("\n");
}

std::string Instance::take_errors() {
  const std::lock_guard lock(mutex_);
  return std::exchange(errors_, "");
}

std::vector<VkPhysicalDevice> Instance::physical_devices() const {
  uint32_t count = 0;
  if (!instance_ || vkEnumeratePhysicalDevices(instance_->instance, &count, nullptr) != VK_SUCCESS) return {};
  std::vector<VkPhysicalDevice> handles(count);
  vkEnumeratePhysicalDevices(instance_->instance, &count, handles.data());
  return handles;
}

std::vector<Device> Instance::devices() const {
  std::vector<Device> devices;
  for (VkPhysicalDevice handle : physical_devices()) {
    VkPhysicalDeviceProperties properties{};
    vkGetPhysicalDeviceProperties(handle, &properties);
    devices.push_back(
        {properties.deviceName, kind_of(properties.deviceType), driver_of(instance_->instance, handle, properties)});
  }
  return devices;
}

std::vector<Device> list_devices() { return Instance(Log()).devices(); }

Gpu::Gpu(const std::string& wanted, const Log& log) : instance_(log) {
  const std::vector<Device> devices = instance_.devices();
  const size_t index = find_device(devices, wanted);
  device_ = devices[index];
  pl_vulkan_params params = pl_vulkan_default_params;
  params.instance = instance_.instance_->instance;
  params.get_proc_addr = watched_entry_point;
  params.device = instance_.physical_devices().at(index);
  params.allow_software = true;
  // Each pass reads the one before it, so a second queue would add only the cost of going from one to the other.
  params.async_compute = false;
  take_failed_wait();
  take_errors();  // The loader complains of drivers that are installed for hardware that is not.
  vulkan_.reset(pl_vulkan_create(instance_.placebo_log_.get(), &params));
  check(vulkan_ != nullptr, "open the device");
  dispatch_.reset(pl_dispatch_create(instance_.placebo_log_.get(), get()));
  VkPhysicalDeviceProperties properties{};
  vkGetPhysicalDeviceProperties(params.device, &properties);
  is_lavapipe_ = properties.vendorID == VK_VENDOR_ID_MESA;
  most_textures_ =
      std::min(properties.limits.maxPerStageDescriptorSamplers, properties.limits.maxPerStageDescriptorSampledImages);
  blocks_ = std::make_unique<BlockPool>();
  cache_.emplace(get(), dispatch(), fmt::format("{} {}", name(), properties.driverVersion), log);
  log.debug("vulkan: opened {}", name());

  constexpr std::array<float, 6> kCorners{-1, -1, 3, -1, -1, 3};
  pl_buf_params vertices{};
  vertices.size = sizeof(kCorners);
  vertices.drawable = true;
  vertices.initial_data = kCorners.data();
  triangle_ = pl_buf_create(get(), &vertices);
  if (triangle_ == nullptr) check(false, "make a buffer");
}

Gpu::~Gpu() {
  prepare_to_free();
  blocks_.reset();
  pl_buf_destroy(get(), &triangle_);
  if (cache_ && !failed_) cache_->save();
}

bool Gpu::has(const char* format, int uses) const {
  // libplacebo emulates some formats through texel buffers, of which Vulkan promises only small ones.
  const pl_fmt found = pl_find_named_fmt(get(), format);
  return found != nullptr && !found->emulated && (found->caps & uses) == uses;
}

void Gpu::note_shader(const std::string& source) {
  if (shaders_.insert(std::hash<std::string>()(source)).second)
    instance_.log_.debug("vulkan: shader {} is new", shaders_.size());
}

void Gpu::fill(pl_tex target, pl_shader shader) {
  const pl_vertex_attrib corner{"corner", pl_find_vertex_fmt(get(), PL_FMT_FLOAT, 2)};
  pl_dispatch_vertex_params params{};
  params.shader = &shader;
  params.target = target;
  params.vertex_attribs = &corner;
  params.num_vertex_attribs = 1;
  params.vertex_stride = 2 * sizeof(float);
  params.vertex_coords = PL_COORDS_NORMALIZED;
  params.vertex_type = PL_PRIM_TRIANGLE_LIST;
  params.vertex_count = 3;
  params.vertex_buf = triangle_;
  check(pl_dispatch_vertex(dispatch(), &params), "run a pass");
}

void Gpu::compute(Size groups, pl_shader shader) {
  pl_dispatch_compute_params params{};
  params.shader = &shader;
  params.dispatch_size[0] = groups.width;
  params.dispatch_size[1] = groups.height;
  params.dispatch_size[2] = 1;
  check(pl_dispatch_compute(dispatch(), &params), "run a pass");
}

void Gpu::check(bool succeeded, const char* doing) {
  std::string errors = take_errors();
  if (const VkResult result = take_failed_wait(); result != VK_SUCCESS) {
    lost_ = true;
    if (result != VK_ERROR_DEVICE_LOST) errors += "it is out of memory\n";
  }
  if (succeeded && errors.empty() && !lost_) return;
  failed_ = true;
  throw DeviceError("{}: Vulkan could not {}: {} (-loglevel debug says more)", name(), doing,
                    errors.empty() ? "the device is lost" : errors.substr(0, errors.find('\n')));
}

void Gpu::prepare_to_free() const {
  if (!is_lavapipe_) return;
  pl_gpu_flush(get());
  vkDeviceWaitIdle(vulkan_->device);
}

}  // namespace smashpost::vulkan
