// Datasets in chunks of a fixed size, which a save can copy from the earlier file without inflating them.
#include "store/h5/column.hpp"

#include "store/errors.hpp"

namespace psphunt::h5 {
namespace {

// Shuffling gathers the zero bytes of our wide integers, which the fastest level of deflate removes as well as any.
constexpr unsigned kDeflateLevel = 1;
constexpr int kFilterCount = 3;  // shuffle, deflate and a checksum

Handle row_space(hsize_t rows) { return Handle(writing(H5Screate_simple(1, &rows, nullptr))); }

Handle select_rows(const Handle& dataset, hsize_t first, hsize_t rows) {
  Handle space(reading(H5Dget_space(dataset.id())));
  reading(H5Sselect_hyperslab(space.id(), H5S_SELECT_SET, &first, nullptr, &rows, nullptr));
  return space;
}

}  // namespace

Dataset::Dataset(const Group& group, const char* name) : handle_(reading(H5Dopen2(group.id(), name, H5P_DEFAULT))) {
  const Handle space(reading(H5Dget_space(handle_.id())));
  require_sound(H5Sget_simple_extent_ndims(space.id()) == 1, "a dataset is not one-dimensional");
  size_ = static_cast<u64>(reading(H5Sget_simple_extent_npoints(space.id())));
}

Dataset::Dataset(const Group& group, const char* name, const Handle& type, u64 rows, bool growing) : growing_(growing) {
  const hsize_t extent = rows;
  const hsize_t limit = growing ? H5S_UNLIMITED : extent;
  const Handle space(writing(H5Screate_simple(1, &extent, &limit)));
  const Handle layout(writing(H5Pcreate(H5P_DATASET_CREATE)));
  if (rows > 0) {
    const hsize_t chunk = std::min(rows, kChunkRows);
    writing(H5Pset_chunk(layout.id(), 1, &chunk));
    writing(H5Pset_shuffle(layout.id()));
    writing(H5Pset_deflate(layout.id(), kDeflateLevel));
    writing(H5Pset_fletcher32(layout.id()));
  }
  handle_ = Handle(writing(H5Dcreate2(group.id(), name, type.id(), space.id(), H5P_DEFAULT, layout.id(), H5P_DEFAULT)));
}

std::size_t Dataset::element_size() const { return H5Tget_size(Handle(reading(H5Dget_type(handle_.id()))).id()); }

void Dataset::read(const Handle& type, u64 first, u64 rows, void* out) const {
  require_sound(first <= size_ && rows <= size_ - first, "a dataset is too short");
  if (rows == 0) return;
  reading(
      H5Dread(handle_.id(), type.id(), row_space(rows).id(), select_rows(handle_, first, rows).id(), H5P_DEFAULT, out));
}

void Dataset::append(const Handle& type, u64 rows, const void* values) {
  if (rows == 0) return;
  const hsize_t extent = size_ + rows;
  if (growing_) writing(H5Dset_extent(handle_.id(), &extent));
  writing(H5Dwrite(handle_.id(), type.id(), row_space(rows).id(), select_rows(handle_, size_, rows).id(), H5P_DEFAULT,
                   values));
  size_ = extent;
}

bool Dataset::has_full_chunks_of(const Handle& type) const {
  const Handle layout(reading(H5Dget_create_plist(handle_.id())));
  hsize_t rows = 0;
  return H5Pget_layout(layout.id()) == H5D_CHUNKED && H5Pget_chunk(layout.id(), 1, &rows) == 1 && rows == kChunkRows &&
         H5Pget_nfilters(layout.id()) == kFilterCount &&
         H5Tequal(Handle(reading(H5Dget_type(handle_.id()))).id(), type.id()) > 0;
}

void Dataset::copy_chunks(const Dataset& source, u64 rows) {
  require_sound(rows <= source.size_, "a dataset is too short");
  const hsize_t extent = rows;
  writing(H5Dset_extent(handle_.id(), &extent));
  size_ = rows;
  std::vector<char> chunk;
  for (hsize_t row = 0; row < rows; row += kChunkRows) {
    hsize_t stored = 0;
    reading(H5Dget_chunk_storage_size(source.handle_.id(), &row, &stored));
    std::size_t bytes = stored;
    chunk.resize(bytes);
    std::uint32_t skipped_filters = 0;
#if H5_VERSION_GE(2, 0, 0)
    reading(H5Dread_chunk2(source.handle_.id(), H5P_DEFAULT, &row, &skipped_filters, chunk.data(), &bytes));
#else
    reading(H5Dread_chunk(source.handle_.id(), H5P_DEFAULT, &row, &skipped_filters, chunk.data()));
#endif
    writing(H5Dwrite_chunk(handle_.id(), H5P_DEFAULT, skipped_filters, &row, bytes, chunk.data()));
  }
}

void Dataset::flush() const { writing(H5Dflush(handle_.id())); }

template <>
std::vector<std::string> read_column(const Group& group, const char* name) {
  const Dataset dataset(group, name);
  const std::size_t width = dataset.element_size();
  std::string padded(width * dataset.size(), '\0');
  dataset.read(text_type(width), 0, dataset.size(), padded.data());
  std::vector<std::string> values;
  for (std::size_t at = 0; at < padded.size(); at += width) {
    values.push_back(without_padding(std::string_view(padded).substr(at, width)));
  }
  return values;
}

template <>
void write_column(const Group& group, const char* name, const std::vector<std::string>& values) {
  std::size_t width = 1;
  for (const std::string& value : values) width = std::max(width, value.size());
  std::string padded;
  for (const std::string& value : values) padded.append(value).append(width - value.size(), '\0');
  const Handle type = text_type(width);
  Dataset dataset(group, name, type, values.size(), false);
  dataset.append(type, values.size(), padded.data());
  dataset.flush();
}

}  // namespace psphunt::h5
