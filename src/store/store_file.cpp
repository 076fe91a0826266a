// Gives HDF5 its two kinds of storage: one checks each block that is read, and one hides a write that failed.
#include "store/store_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <system_error>

#include "store/errors.hpp"
#include "store/h5/driver.hpp"

namespace psphunt {
namespace {

// The name of a file's first table of records; format 1 may have more.
constexpr const char* kRecordTableName = "pseudoprimes";
// A file of this size holds a million records.
constexpr u64 kMostBytesLoaded = 16 << 20;

class CheckedStorage final : public h5::Storage {
 public:
  CheckedStorage(Descriptor file, Seal seal, std::string name)
      : file_(std::move(file)), seal_(std::move(seal)), name_(std::move(name)) {}

  [[nodiscard]] u64 size() const override { return seal_.data_bytes; }

  void read(u64 offset, std::span<char> bytes) const override {
    while (!bytes.empty()) {
      const u64 copied = block(offset / Seal::kBlockBytes).copy(bytes.data(), bytes.size(), offset % Seal::kBlockBytes);
      bytes = bytes.subspan(copied);
      offset += copied;
    }
  }

 private:
  const std::string& block(u64 index) const {
    if (index == held_index_) return held_;
    const u64 start = index * Seal::kBlockBytes;
    std::string bytes;
    try {
      bytes = file_.read(start, std::min(Seal::kBlockBytes, size() - start));
    } catch (const std::system_error& error) {
      throw std::system_error(error.code(), "cannot read " + name_);
    }
    const std::vector<u32>& sums = seal_.block_sums;
    if (!sums.empty() && add_to_crc(index == 0 ? 0 : sums[index - 1], bytes) != sums[index]) {
      require_sound(false, fmt::format("the block at byte {} of {} does not match its checksum", start, name_).c_str());
    }
    held_index_ = index;
    return held_ = std::move(bytes);
  }

  Descriptor file_;
  Seal seal_;
  std::string name_;
  // The last block read, since HDF5 asks for many small neighbours.
  mutable u64 held_index_ = kMaxU64;
  mutable std::string held_;
};

Descriptor open_regular_file(const std::filesystem::path& path) {
  Descriptor file(path, O_RDONLY);
  struct stat status {};
  require_success(file.is_open() && ::fstat(file.number(), &status) == 0);
  if (!S_ISREG(status.st_mode)) throw InputError("not a psphunt store, nor a regular file");
  return file;
}

Seal unbroken_seal(const Descriptor& file, Checking when) {
  Seal seal = check_seal(file, when);
  if (seal.state == SealState::not_hdf5) throw InputError("not a psphunt store, nor any HDF5 file");
  require_sound(seal.state != SealState::broken, "its checksum does not match its contents");
  return seal;
}

}  // namespace

u64 size_of(const Tables& tables) {
  u64 size = 0;
  for (const auto& table : tables) size += table->size();
  return size;
}

RecordStream records_in(const Tables& tables, Range range) {
  std::vector<RecordStream> streams;
  for (const auto& table : tables) streams.push_back(table->records(range));
  return merge_streams(std::move(streams));
}

StoreFile StoreFile::open(const std::filesystem::path& path, Checking when) {
  Descriptor file = open_regular_file(path);
  Seal seal = unbroken_seal(file, when);
  return {std::move(file), std::move(seal), path};
}

StoreFile StoreFile::load_or_open(const std::filesystem::path& path, Checking when) {
  while (true) {
    const Descriptor file = open_regular_file(path);
    if (file.length() > kMostBytesLoaded) return open(path, when);
    Seal seal = unbroken_seal(file, Checking::at_once);
    h5::Group root = h5::load_file(path);
    // Else a save came between, and HDF5 may not have the file whose seal was checked.
    if (file.is_at(path)) return {std::move(seal.text), std::move(root)};
  }
}

StoreFile::StoreFile(Descriptor file, Seal seal, const std::filesystem::path& path)
    : seal_(seal.text),
      root_(h5::open_file(std::make_shared<CheckedStorage>(std::move(file), std::move(seal), path.string()))) {}

Tables StoreFile::open_tables() const {
  Tables tables;
  for (std::string name = kRecordTableName; tables.empty() || root_.has(name);
       name = fmt::format("{}_{}", kRecordTableName, tables.size())) {
    tables.push_back(std::make_shared<RecordTable>(root_.open(name)));
  }
  return tables;
}

// After its first failure it only pretends to write, so that HDF5 can close the file.
class NewFile::Output final : public h5::Storage {
 public:
  explicit Output(const Descriptor& file) : file_(file) {}

  [[nodiscard]] u64 size() const override { return size_; }
  void read(u64 offset, std::span<char> bytes) const override {
    require_written();
    file_.read(offset, bytes.size()).copy(bytes.data(), bytes.size());
  }
  void write(u64 offset, std::string_view bytes) noexcept override {
    size_ = std::max(size_, offset + bytes.size());
    attempt([&] { file_.write(offset, bytes); });
  }
  void resize(u64 size) noexcept override {
    if (std::exchange(size_, size) == size) return;
    attempt([&] { require_success(::ftruncate(file_.number(), static_cast<off_t>(size)) == 0); });
  }

  void require_written() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void attempt(const auto& action) noexcept {
    try {
      if (!failure_) action();
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  const Descriptor& file_;
  u64 size_ = 0;
  std::exception_ptr failure_;
};

NewFile::NewFile(const std::filesystem::path& path, Keep keep)
    : draft_(path),
      output_(std::make_shared<Output>(draft_.file())),
      root_(h5::create_file(output_)),
      table_(keep == Keep::records ? std::make_unique<RecordTable::Writer>(root_.create(kRecordTableName)) : nullptr) {}

void NewFile::add(const Pseudoprime& record) {
  assert(table_ != nullptr);
  table_->add(record);
  output_->require_written();
}

void NewFile::fill(const Tables& tables, RecordStream more) {
  // Copying records is many times cheaper than merging them, and an extension leaves nearly all in one table, in front.
  const auto largest = std::ranges::max_element(tables, {}, &RecordTable::size);
  const Pseudoprime* first_more = more();
  u128 merged_from = first_more == nullptr ? kMaxU128 : first_more->n;
  for (const auto& table : tables) {
    if (table != *largest && table->size() > 0) merged_from = std::min(merged_from, table->least());
  }
  if (largest != tables.end()) table_->start_with(**largest, merged_from);

  const RecordStream whole_of_more = [&, is_first = true]() mutable {
    return std::exchange(is_first, false) ? first_more : more();
  };
  const RecordStream next = merge_streams({records_in(tables, {merged_from, kMaxU128}), whole_of_more});
  while (const Pseudoprime* record = next()) add(*record);
}

StoreFile NewFile::finish() {
  if (table_) table_->finish();
  table_.reset();
  h5::writing(H5Fflush(root_.id(), H5F_SCOPE_LOCAL));
  root_.close();
  assert(output_.use_count() == 1);
  output_->require_written();
  Seal seal = write_seal(draft_.file());
  return {draft_.file().duplicate(), std::move(seal), draft_.target()};
}

}  // namespace psphunt
