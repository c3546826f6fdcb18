"""A TCP relay on loopback that can go silent, as a moved address does."""

import contextlib
import socket
import threading


class Relay:
    def __init__(self, target_port):
        self.target_port, self.era, self.sockets = target_port, 0, []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with contextlib.suppress(OSError):
            while client := self.listener.accept()[0]:
                pair = [client, socket.create_connection(("127.0.0.1", self.target_port))]
                self.sockets += pair
                for source, sink in (pair, pair[::-1]):
                    source.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    ends = (source, sink, self.era)
                    threading.Thread(target=self.carry, args=ends, daemon=True).start()

    def carry(self, source, sink, era):
        with contextlib.suppress(OSError):
            while (data := source.recv(65536)) and era == self.era:
                sink.sendall(data)
            if era == self.era:
                sink.shutdown(socket.SHUT_WR)

    def go_silent(self):
        """Open connections stay open at both ends and carry nothing more. New ones work."""
        self.era += 1

    def close(self):
        for one in [self.listener, *self.sockets]:
            with contextlib.suppress(OSError):
                one.shutdown(socket.SHUT_RDWR)
            one.close()
