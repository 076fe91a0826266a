"""One run across two hosts, over TCP."""

import shlex

from harness import command_line
from hosts import ADDRESSES, TCP_ENVIRONMENT, Hosts
from searches import MEDIUM, SearchTest, contributors


class TwoHosts(SearchTest):
    def test_both_hosts_compute_one_store(self):
        hosts = Hosts(self)
        remote_shell = self.folder / "remote-shell"
        remote_shell.write_text(f'#!/bin/sh\nshift\nexec {shlex.join(hosts.inside("node2"))} sh -c "$*"\n')
        remote_shell.chmod(0o755)
        mpirun, *rest = command_line(("search", *MEDIUM, "--store", self.store, "--threads", 1), ranks=2)
        placement = ("--host", ",".join(ADDRESSES.values()), "--bind-to", "none")
        env = {**TCP_ENVIRONMENT, "OMPI_MCA_plm_rsh_agent": str(remote_shell)}

        self.assert_ends(self.start_command([*hosts.network_of("node1"), mpirun, *placement, *rest], env), 0)
        self.assert_undisturbed(self.store)
        self.assertEqual(set(contributors(self.store, "host")), {b"node1", b"node2"})
