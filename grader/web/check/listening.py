"""Taking a port for a server, so that no second one can have it too."""

import socket
import sys

from grader.errors import InputError


def _bound(family: int, address: tuple[object, ...]) -> socket.socket:
    own = socket.socket(family)
    try:
        # On Windows SO_REUSEADDR, which servers set as a rule, lets two of them share one port.
        if sys.platform == "win32":
            own.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        else:
            own.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        if family == socket.AF_INET6:
            own.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        own.bind(address)
        own.listen()
    except BaseException:
        own.close()
        raise
    return own


def listening(host: str, port: int) -> list[socket.socket]:
    """One socket for each of the host's addresses, all on one port. 0 takes any free one."""
    sockets: list[socket.socket] = []
    try:
        name = None if host == "*" else host.strip("[]")
        found = socket.getaddrinfo(name, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
        for family, (address, _, *rest) in dict.fromkeys((own[0], own[4]) for own in found):
            taken = sockets[0].getsockname()[1] if sockets else port
            sockets.append(_bound(family, (address, taken, *rest)))
    except (OSError, ValueError) as error:
        for own in sockets:
            own.close()
        cause = f"cannot listen here ({error}): try another --port"
        raise InputError(cause, f"{host}:{port}") from None
    return sockets
