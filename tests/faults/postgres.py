"""A PostgreSQL that a test may stop, freeze and replace."""

import glob
import os
import shutil
import signal
import subprocess
import tempfile
import uuid
from pathlib import Path

from harness import free_port, wait_for

INITDB = shutil.which("initdb") or max(glob.glob("/usr/lib/postgresql/*/bin/initdb"))
BIN = Path(INITDB).resolve().parent
# PostgreSQL refuses to run as root.
OWNER = "postgres" if os.getuid() == 0 else None


def suspend(process):
    """Between a signal and its effect, a server may still fork or answer."""
    os.kill(process, signal.SIGSTOP)
    status = Path(f"/proc/{process}/stat")
    wait_for(lambda: status.read_text().rpartition(")")[2].split()[0] in "TZ", "a process to stop")


class Postgres:
    def __init__(self, standby_of=None):
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="keyward-faults.")), free_port()
        if OWNER:
            shutil.chown(self.folder, OWNER)
        self.data = self.folder / "data"
        if standby_of:
            self.run("pg_basebackup", "-D", self.data, "-d", standby_of.url(), "-R", "-c", "fast")
        else:
            self.run("initdb", "-D", self.data, "-U", "keyward", "-A", "trust", "-E", "UTF8", "-N")
        self.start()

    def run(self, program, *arguments):
        return subprocess.check_output([BIN / program, *arguments], user=OWNER, cwd="/", text=True)

    def url(self, database="postgres"):
        return f"postgres://keyward@127.0.0.1:{self.port}/{database}"

    def sql(self, statement, url=None):
        return self.run("psql", "-At", "-c", statement, url or self.url()).strip()

    def new_database(self):
        self.sql(f"create database {(name := f'test_{uuid.uuid4().hex}')}")
        return self.url(name)

    def control(self, *arguments):
        self.run("pg_ctl", "-D", self.data, "-w", *arguments)

    def start(self, addresses="127.0.0.1"):
        options = f"-h {addresses} -p {self.port} -k {self.folder}"
        self.control("-l", self.folder / "log", "-o", options, "start")

    def crash(self):
        self.control("-m", "immediate", "stop")

    def freeze(self):
        """Leaves every connection open and unanswered. Returns what undoes that."""
        postmaster = int((self.data / "postmaster.pid").read_text().split()[0])
        suspend(postmaster)
        listed = Path(f"/proc/{postmaster}/task/{postmaster}/children").read_text().split()
        children = [int(child) for child in listed]
        for child in children:
            suspend(child)
        # The postmaster last, since it reaps the children that have ended.
        return lambda: [os.kill(process, signal.SIGCONT) for process in [*children, postmaster]]

    def remove(self):
        if (self.data / "postmaster.pid").exists():
            self.crash()
        shutil.rmtree(self.folder)
