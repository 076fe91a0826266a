// The link between ranks that MPI provides.
#pragma once

#include <list>

#include "cluster/messages.hpp"

namespace psphunt::cluster {

// The only user of MPI. A process makes at most one, and only under a launcher.
class MpiLink : public Link {
 public:
  // Whether this MPI library can join tasks that a Launcher::pmi started.
  static bool speaks_pmi();

  MpiLink();
  ~MpiLink() override;
  MpiLink(const MpiLink&) = delete;
  MpiLink& operator=(const MpiLink&) = delete;

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] std::size_t rank_count() const override { return rank_count_; }
  void send(std::size_t rank, const Message& message) override;
  std::optional<Envelope> receive() override;

  // Ends MPI in order, which needs every rank to do the same.
  void close();
  // Has the launcher end all ranks, and exit with this code.
  [[noreturn]] static void abort(int exit_code);

 private:
  struct Transfer;

  void begin_receiving();

  std::size_t rank_ = 0;
  std::size_t rank_count_ = 0;
  std::list<Transfer> outgoing_;
  std::list<Transfer> incoming_;
};

}  // namespace psphunt::cluster
