// The spool, and the records in it. A packed record is its distance from the one before, its two sets of tests passed,
// its number of factors, and the factors.
#include "store/record_sorter.hpp"

#include <algorithm>
#include <cstdlib>
#include <system_error>

#include "arith/lists.hpp"
#include "store/seal.hpp"

namespace psphunt {
namespace {

// Each number takes seven bits a byte, the lowest first, and a byte's top bit says that another follows.
constexpr std::uint8_t kMoreFollows = 0x80;
constexpr u64 kPieceBytes = 1 << 13;

void pack_number(u128 number, std::string& bytes) {
  for (; number >= kMoreFollows; number >>= 7) bytes.push_back(static_cast<char>(number | kMoreFollows));
  bytes.push_back(static_cast<char>(number));
}

void require_intact(bool holds) {
  if (!holds) throw std::runtime_error("a temporary file did not give back what was written to it");
}

}  // namespace

void Spool::append(std::string_view bytes) {
  constexpr std::size_t kMostHeld = 4 << 20;
  held_ += bytes;
  if (held_.size() <= kMostHeld) return;
  try {
    if (!file_.is_open()) create_file();
    file_.write(written_, held_);
  } catch (const std::system_error& error) {
    fail(error);
  }
  written_ += held_.size();
  held_.clear();
}

std::string Spool::read_some(u64 offset, u64 count) const {
  if (offset >= written_) return held_.substr(offset - written_, count);
  try {
    return file_.read(offset, std::min(count, written_ - offset));
  } catch (const std::system_error& error) {
    fail(error);
  }
}

// The file is named and then unlinked, since NFS has no O_TMPFILE.
void Spool::create_file() {
  if (folder_.empty()) folder_ = std::filesystem::temp_directory_path();
  std::string name = (folder_ / ".psphunt-XXXXXX").string();
  file_ = Descriptor(::mkostemp(name.data(), O_CLOEXEC));
  require_success(file_.is_open());
  ::unlink(name.c_str());
}

void Spool::fail(const std::system_error& error) const {
  throw std::runtime_error("cannot keep a temporary file in " + (folder_.empty() ? "TMPDIR" : folder_.string()) + ": " +
                           error.code().message());
}

class PackedRecords::Cursor {
 public:
  explicit Cursor(PackedRecords records) : unread_(std::move(records)) {}

  const Pseudoprime* operator()() {
    if (next_ == piece_.size() && unread_.begin_ == unread_.end_) return nullptr;
    record_.n += take_number();
    record_.passed = static_cast<std::uint8_t>(take_number());
    record_.passed_lucas = static_cast<std::uint8_t>(take_number());
    record_.factors.resize(static_cast<std::size_t>(take_number()));
    for (u128& factor : record_.factors) factor = take_number();
    return &record_;
  }

 private:
  u128 take_number() {
    u128 number = 0;
    for (unsigned shift = 0;; shift += 7) {
      require_intact(shift < 128);
      if (next_ == piece_.size()) load_piece();
      const auto byte = static_cast<std::uint8_t>(piece_[next_++]);
      number |= static_cast<u128>(byte % kMoreFollows) << shift;
      if (byte < kMoreFollows) return number;
    }
  }

  void load_piece() {
    require_intact(unread_.begin_ < unread_.end_);
    piece_ = unread_.spool_->read_some(unread_.begin_, std::min(kPieceBytes, unread_.end_ - unread_.begin_));
    unread_.begin_ += piece_.size();
    crc_ = add_to_crc(crc_, piece_);
    require_intact(unread_.begin_ < unread_.end_ || crc_ == unread_.crc_);
    next_ = 0;
  }

  PackedRecords unread_;
  std::string piece_;
  std::size_t next_ = 0;
  u32 crc_ = 0;
  Pseudoprime record_;
};

PackedRecords::PackedRecords(const RecordStream& records, const std::shared_ptr<Spool>& spool)
    : spool_(spool), begin_(spool->size()) {
  std::string piece;
  const auto put_piece = [&] {
    crc_ = add_to_crc(crc_, piece);
    spool->append(piece);
    piece.clear();
  };
  u128 previous = 0;
  while (const Pseudoprime* record = records()) {
    pack_number(record->n - previous, piece);
    pack_number(record->passed, piece);
    pack_number(record->passed_lucas, piece);
    pack_number(record->factors.size(), piece);
    for (const u128 factor : record->factors) pack_number(factor, piece);
    previous = record->n;
    if (piece.size() >= kPieceBytes) put_piece();
  }
  put_piece();
  end_ = spool->size();
}

RecordStream PackedRecords::stream() const { return Cursor(*this); }

void RecordSorter::add(Pseudoprime record) {
  held_.push_back(std::move(record));
  if (held_.size() >= most_held_) put_aside();
}

RecordStream RecordSorter::sorted() {
  put_aside();
  std::vector<RecordStream> streams;
  streams.reserve(batches_.size());
  for (const PackedRecords& batch : batches_) streams.push_back(batch.stream());
  return merge_streams(std::move(streams));
}

void RecordSorter::put_aside() {
  sort_distinct(held_, &Pseudoprime::n);
  batches_.emplace_back(stream_of(held_), spool_);
  held_.clear();
}

}  // namespace psphunt
