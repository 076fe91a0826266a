#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "engine/ledger.hpp"
#include "store/reader.hpp"
#include "store/record_table.hpp"

namespace psphunt {

// One file of a store, which never changes once written: a ledger, and tables of records that share no n.
class StoreFile {
 public:
  using Tables = std::vector<std::shared_ptr<const RecordTable>>;

  // Writes a new sealed file with copies of some tables and one table more.
  static void write(const std::filesystem::path& path, const Ledger& ledger, const Tables& copied,
                    const RecordStream& last_table);

  // Throws as StoreReader's constructor does.
  static std::shared_ptr<const StoreFile> open(const std::filesystem::path& path, EditedStore edited);

  // Checks no seal.
  StoreFile(const h5::Group& root, bool edited);

  [[nodiscard]] u32 format_version() const { return format_version_; }
  [[nodiscard]] bool edited() const { return edited_; }
  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  // At least one.
  [[nodiscard]] const Tables& tables() const { return tables_; }

 private:
  u32 format_version_;
  bool edited_;
  Ledger ledger_;
  Tables tables_;
};

}  // namespace psphunt
