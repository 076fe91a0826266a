#include "cluster/checked_engine.hpp"

namespace psphunt::cluster {
namespace {

const PowerKernel& checked_kernel(const std::string& name) {
  if (name.empty()) return default_kernel();
  for (const PowerKernel* kernel : available_kernels()) {
    if (kernel->name() != name) continue;
    check_kernel(*kernel);
    return *kernel;
  }
  throw std::runtime_error("this CPU cannot run the kernel " + name);
}

}  // namespace

CheckedEngine make_checked_engine(const Job& job, const std::string& kernel_name) {
  const PowerKernel& kernel = checked_kernel(kernel_name);
  return {make_engine(job, kernel), kernel.name()};
}

}  // namespace psphunt::cluster
