"""A real slapd on loopback, and servers that only pretend to speak LDAP."""

import re
import socket
import subprocess
import threading
from contextlib import contextmanager, suppress

from harness import PASSWORD, free_port, self_signed, serving

BASE = "ou=people,dc=example,dc=com"
ADMIN = {"bind_dn": "cn=admin,dc=example,dc=com", "bind_password": "the directory's own "}
# `bind_anon_dn` makes it answer an empty password with success, as Active Directory does.
CONFIGURATION = """
include /etc/ldap/schema/core.schema
include /etc/ldap/schema/cosine.schema
include /etc/ldap/schema/inetorgperson.schema
attributetype ( 1.2.840.113556.1.4.2 NAME 'objectGUID' SYNTAX 1.3.6.1.4.1.1466.115.121.1.40 )
modulepath /usr/lib/ldap
moduleload back_mdb
allow bind_anon_dn
TLSCertificateFile {certificate}
TLSCertificateKeyFile {key}
database mdb
dbnosync
suffix dc=example,dc=com
rootdn {bind_dn}
rootpw "{bind_password}"
directory {folder}
"""
ROOTS = f"""dn: dc=example,dc=com
objectClass: domain

dn: {BASE}
objectClass: organizationalUnit
"""


class Slapd:
    def __init__(self, folder):
        self.folder, self.port, self.tls_port = folder, free_port(), free_port()
        certificate, key = self_signed(folder, "slapd", "-addext", "subjectAltName=DNS:localhost")
        self.certificate = certificate.read_text()
        self.url = f"ldap://127.0.0.1:{self.port}"
        values = ADMIN | {"certificate": certificate, "key": key, "folder": folder}
        (folder / "slapd.conf").write_text(CONFIGURATION.format(**values))

    @contextmanager
    def running(self):
        urls = f"{self.url} ldaps://127.0.0.1:{self.tls_port}"
        command = ["/usr/sbin/slapd", "-d", "stats", "-f", self.folder / "slapd.conf", "-h", urls]
        with open(self.folder / "log", "w") as log, serving(command, self.tls_port, stderr=log):
            self.change(ROOTS)
            yield self

    def change(self, ldif):
        login = ["-x", "-H", self.url, "-D", ADMIN["bind_dn"], "-w", ADMIN["bind_password"]]
        options = {"input": ldif, "text": True, "check": True, "stdout": subprocess.DEVNULL}
        subprocess.run(["ldapmodify", "-a", *login], **options)

    def add(self, uid, more=""):
        lines = [f"dn: uid={uid},{BASE}", "objectClass: inetOrgPerson"]
        lines += ["objectClass: extensibleObject", "cn: Ada Lovelace", "sn: Lovelace"]
        lines += [f"mail: {uid}@example.com", f"userPassword: {PASSWORD}", more]
        self.change("\n".join(lines))

    def binds_of(self, uid):
        """A bind is logged before it is answered."""
        log = (self.folder / "log").read_text()
        return len(re.findall(f'BIND dn="uid={uid},{BASE}" method', log))


def element(tag, *parts):
    content = b"".join(parts)
    return bytes([tag, 0x84]) + len(content).to_bytes(4, "big") + content


def message(number, operation):
    return element(0x30, element(0x02, bytes([number])), operation)


def verdict(tag, code, words=b""):
    return element(tag, element(0x0A, bytes([code])), element(0x04), element(0x04, words))


@contextmanager
def pretender(answer):
    """Yields its URL. `answer` gets each request, and returns bytes, or None to stay silent."""

    def converse(connection):
        with connection, suppress(OSError):
            while request := connection.recv(65536):
                if (reply := answer(request)) == b"":
                    return
                connection.sendall(reply or b"")

    def accept():
        with suppress(OSError):
            while True:
                threading.Thread(target=converse, args=[listener.accept()[0]], daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, daemon=True).start()
        yield f"ldap://127.0.0.1:{listener.getsockname()[1]}"
        listener.shutdown(socket.SHUT_RDWR)
