// Every call of MPI. None of them blocks, since another rank may have stalled.
#include "cluster/mpi_link.hpp"

#define OMPI_SKIP_MPICXX 1
#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>
#include <thread>

namespace psphunt::cluster {
namespace {

constexpr int kOnlyTag = 0;

void check_mpi(int status) {
  if (status == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(status, text.data(), &length);
  throw std::runtime_error(std::string("lost contact with another rank: ") + text.data());
}

}  // namespace

struct MpiLink::Transfer {
  int peer = 0;
  std::string bytes;
  MPI_Request request = MPI_REQUEST_NULL;

  bool is_done() {
    int done = 0;
    check_mpi(MPI_Test(&request, &done, MPI_STATUS_IGNORE));
    return done != 0;
  }
};

bool MpiLink::speaks_pmi() {
#ifdef OPEN_MPI
  // Only up to version 4, and only if built with the components s1 or s2. Without them MPI_Init aborts, or makes each
  // task a world of its own. The tools interface lists the components' settings, and starts nothing.
  int ignored = 0;
  return MPI_T_init_thread(MPI_THREAD_FUNNELED, &ignored) == MPI_SUCCESS &&
         (MPI_T_cvar_get_index("pmix_s2_priority", &ignored) == MPI_SUCCESS ||
          MPI_T_cvar_get_index("pmix_s1_priority", &ignored) == MPI_SUCCESS);
#else
  return true;
#endif
}

MpiLink::MpiLink() {
  int thread_support = 0;
  check_mpi(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &thread_support));
  // The default is to abort, which would leave no time to save.
  check_mpi(MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN));
  int rank = 0;
  int count = 0;
  check_mpi(MPI_Comm_rank(MPI_COMM_WORLD, &rank));
  check_mpi(MPI_Comm_size(MPI_COMM_WORLD, &count));
  rank_ = rank;
  rank_count_ = count;
}

MpiLink::~MpiLink() = default;

void MpiLink::send(std::size_t rank, const Message& message) {
  std::string bytes = encode(message);
  if (bytes.size() > std::numeric_limits<int>::max()) throw std::runtime_error("a unit's finds are too many to send");
  Transfer& out = outgoing_.emplace_back(Transfer{static_cast<int>(rank), std::move(bytes)});
  check_mpi(MPI_Isend(out.bytes.data(), static_cast<int>(out.bytes.size()), MPI_BYTE, out.peer, kOnlyTag,
                      MPI_COMM_WORLD, &out.request));
}

std::optional<Envelope> MpiLink::receive() {
  if (incoming_.empty() || !incoming_.front().is_done()) {
    outgoing_.remove_if([](Transfer& out) { return out.is_done(); });
    begin_receiving();
  }
  // A long message may be left half sent by a rank that stalls. It holds up that rank's later ones, and no others.
  std::vector<int> held_up;
  for (auto in = incoming_.begin(); in != incoming_.end(); ++in) {
    if (std::find(held_up.begin(), held_up.end(), in->peer) != held_up.end()) continue;
    if (in->is_done()) {
      Envelope envelope{static_cast<std::size_t>(in->peer), decode(in->bytes)};
      incoming_.erase(in);
      return envelope;
    }
    held_up.push_back(in->peer);
  }
  return std::nullopt;
}

void MpiLink::begin_receiving() {
  // A probe that finds nothing drives the network, so only a second one shows that nothing has come.
  for (int misses = 0; misses < 2;) {
    int found = 0;
    MPI_Message handle = MPI_MESSAGE_NULL;
    MPI_Status status;
    check_mpi(MPI_Improbe(MPI_ANY_SOURCE, kOnlyTag, MPI_COMM_WORLD, &found, &handle, &status));
    if (found == 0) {
      ++misses;
      continue;
    }
    int size = 0;
    check_mpi(MPI_Get_count(&status, MPI_BYTE, &size));
    Transfer& in = incoming_.emplace_back(Transfer{status.MPI_SOURCE, std::string(size, '\0')});
    check_mpi(MPI_Imrecv(in.bytes.data(), size, MPI_BYTE, &handle, &in.request));
  }
}

void MpiLink::close() {
  while (!std::all_of(outgoing_.begin(), outgoing_.end(), [](Transfer& out) { return out.is_done(); })) {
    std::this_thread::sleep_for(kPollInterval);
  }
  MPI_Finalize();
}

void MpiLink::abort(int exit_code) {
  MPI_Abort(MPI_COMM_WORLD, exit_code);
  std::_Exit(exit_code);
}

}  // namespace psphunt::cluster
