"""Two hosts made of namespaces. One cable joins them, and nothing else can be reached from them."""

import os
import shutil
import subprocess

from harness import MPI_ENVIRONMENT

ADDRESSES = {"node1": "10.0.0.1", "node2": "10.0.0.2"}

TCP_ENVIRONMENT = {
    **MPI_ENVIRONMENT,
    "OMPI_MCA_btl": "self,tcp",
    "OMPI_MCA_btl_tcp_if_include": "cable",
    "OMPI_MCA_oob_tcp_if_include": "cable",
    "PRTE_MCA_prte_if_include": "cable",
}

# The shell is process 1 of its host: when its input closes, the kernel ends all that was started there.
NEW_HOST = ["unshare", "--net", "--uts", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc", "bash", "-c"]
BOOT = 'echo "$0" >/proc/sys/kernel/hostname && mount --bind "$1" /etc/hosts && ip link set lo up && echo up && read'


class Hosts:
    def __init__(self, test):
        if os.geteuid() != 0 or not all(map(shutil.which, ("unshare", "nsenter", "ip"))):
            test.skipTest("hosts in namespaces need root, unshare, nsenter and ip")
        self.folder = test.folder
        names = self.folder / "hosts"
        names.write_text("127.0.0.1 localhost\n" + "".join(f"{ip} {name}\n" for name, ip in ADDRESSES.items()))
        self.pids = {}
        for name in ADDRESSES:
            host = subprocess.Popen([*NEW_HOST, BOOT, name, names], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            test.addCleanup(host.__exit__, None, None, None)
            if host.stdout.readline() != b"up\n":
                test.skipTest("this machine does not allow new namespaces")
            self.pids[name] = host.pid

        cable = ["ip", "link", "add", "cable", "type", "veth", "peer", "cable", "netns", str(self.pids["node2"])]
        subprocess.run([*self.network_of("node1"), *cable], check=True)
        for name, address in ADDRESSES.items():
            for setting in (f"address add {address}/24 dev cable", "link set cable up"):
                subprocess.run([*self.network_of(name), "ip", *setting.split()], check=True)

    def network_of(self, name):
        """The prefix of a command that gets the host's name and network, and still sees our processes."""
        return ["nsenter", f"--target={self.pids[name]}", "--net", "--uts"]

    def inside(self, name):
        """The prefix of a command that runs on the host, and ends with it."""
        processes = f"--pid=/proc/{self.pids[name]}/ns/pid_for_children"
        return [*self.network_of(name), "--mount", processes, "env", f"--chdir={self.folder}"]
