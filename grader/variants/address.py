"""The address of the self-check page, and one student's link to it.

>>> own_link("https://example.org/lab-2", 1, 7, "uk")
'https://example.org/lab-2/?group=1&number=7&lang=uk'
"""

import re
from urllib.parse import quote, urlencode, urlsplit

from grader.errors import InputError
from grader.wording import Message

LONGEST_ADDRESS = 200
"""As a link spells it. A longer one makes a QR code too fine to scan from paper."""


def _front_page(address: str) -> str:
    parts = urlsplit(address)
    # The page's links are relative, so a folder needs its last slash.
    path = parts.path if parts.path.endswith(("/", ".html")) else f"{parts.path}/"
    return parts._replace(path=quote(path, safe="/%~+@:,;=")).geturl()


def check_address(address: str) -> None:
    """An empty one is no address, and is allowed."""
    plain = re.fullmatch(
        r"https?://(?:[\w.-]+|\[[\da-fA-F:]+\])(?::\d{1,5})?(?:/[^\s?#]*)?", address
    )
    try:
        fits = plain and address.isprintable() and len(_front_page(address)) <= LONGEST_ADDRESS
    except ValueError:
        fits = False
    if address and not fits:
        raise InputError(Message("paper.bad-address", {"limit": LONGEST_ADDRESS}), "page")


def own_link(address: str, group: int, number: int, lang: str) -> str:
    return f"{_front_page(address)}?{urlencode({'group': group, 'number': number, 'lang': lang})}"
