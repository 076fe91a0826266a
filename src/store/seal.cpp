// Writes and checks the tail of a file: the block sums and their footer if the file is large, and then the seal.
#include "store/seal.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <charconv>
#include <optional>

namespace psphunt {
namespace {

constexpr std::string_view kSealMark = "\npsphunt";
constexpr std::string_view kBlocksMark = "\nblocks ";
constexpr std::string_view kHdf5Signature = "\x89HDF\r\n\x1a\n";
constexpr u64 kSumDigits = 8;
constexpr u64 kLengthDigits = 16;
constexpr u64 kSealSize = kSealMark.size() + kSumDigits;
constexpr u64 kBlocksFooterSize = kBlocksMark.size() + kLengthDigits;
// Checking this much takes under a millisecond.
constexpr u64 kMostBytesWithoutBlocks = 1 << 20;

std::string seal_text(u32 crc) { return fmt::format("{}{:08x}", kSealMark, crc); }

// Other text gives some number, and the seal then shows the damage.
u64 from_hexadecimal(std::string_view digits) {
  u64 number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number, 16);
  return number;
}

std::vector<u32> sum_blocks(const Descriptor& file, u64 length) {
  std::vector<u32> sums;
  u32 crc = 0;
  for (u64 offset = 0; offset < length; offset += Seal::kBlockBytes) {
    crc = add_to_crc(crc, file.read(offset, std::min(Seal::kBlockBytes, length - offset)));
    sums.push_back(crc);
  }
  return sums;
}

u32 last_sum(const std::vector<u32>& sums) { return sums.empty() ? 0 : sums.back(); }

// Nothing unless the seal, which begins at `end`, vouches for the block sums before it.
std::optional<Seal> with_block_sums(const Descriptor& file, u64 end, const std::string& text) {
  if (end <= kMostBytesWithoutBlocks) return std::nullopt;
  const std::string footer = file.read(end - kBlocksFooterSize, kBlocksFooterSize);
  if (!footer.starts_with(kBlocksMark)) return std::nullopt;
  Seal seal{SealState::whole, text, std::min(end, from_hexadecimal(footer.substr(kBlocksMark.size())))};
  const u64 blocks = (seal.data_bytes + Seal::kBlockBytes - 1) / Seal::kBlockBytes;
  if (seal.data_bytes + blocks * kSumDigits + kBlocksFooterSize != end) return std::nullopt;

  const std::string table = file.read(seal.data_bytes, end - seal.data_bytes);
  for (u64 i = 0; i < blocks; ++i) {
    seal.block_sums.push_back(static_cast<u32>(from_hexadecimal({&table[i * kSumDigits], kSumDigits})));
  }
  if (text != seal_text(add_to_crc(last_sum(seal.block_sums), table))) return std::nullopt;
  return seal;
}

}  // namespace

u32 add_to_crc(u32 crc, std::string_view bytes) {
  return static_cast<u32>(crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::string_view sum_in(std::string_view seal) { return seal.substr(std::min(seal.size(), kSealMark.size())); }

Seal write_seal(const Descriptor& file) {
  const u64 length = file.length();
  std::vector<u32> sums = sum_blocks(file, length);
  std::string table;
  if (length > kMostBytesWithoutBlocks) {
    for (const u32 sum : sums) table += fmt::format("{:08x}", sum);
    table += fmt::format("{}{:016x}", kBlocksMark, length);
  }
  const std::string text = seal_text(add_to_crc(last_sum(sums), table));
  file.write(length, table + text);
  require_success(::fsync(file.number()) == 0);
  return {SealState::whole, text, length, std::move(sums)};
}

std::string read_seal(const std::filesystem::path& path) {
  // NFS may answer stat from a cache, but asks the server when a file is opened.
  return retrying_stale_handles([&] {
    const Descriptor file(path, O_RDONLY);
    if (!file.is_open() && errno == ENOENT) return std::string();
    require_success(file.is_open());
    const u64 length = file.length();
    const u64 count = std::min(length, kSealSize);
    return file.read(length - count, count);
  });
}

Seal check_seal(const Descriptor& file, Checking when) {
  const u64 length = file.length();
  if (length >= kSealSize) {
    const u64 end = length - kSealSize;
    const std::string text = file.read(end, kSealSize);
    if (text.starts_with(kSealMark)) {
      if (when == Checking::as_read) {
        if (std::optional<Seal> seal = with_block_sums(file, end, text)) return std::move(*seal);
      }
      std::vector<u32> sums = sum_blocks(file, end);
      const bool is_whole = text == seal_text(last_sum(sums));
      return {is_whole ? SealState::whole : SealState::broken, text, end, std::move(sums)};
    }
  }
  const std::string start = file.read(0, std::min<u64>(length, kHdf5Signature.size()));
  return {kHdf5Signature.starts_with(start) ? SealState::absent : SealState::not_hdf5, "", length};
}

}  // namespace psphunt
