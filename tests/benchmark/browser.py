"""Just enough of a browser to sign in to a provider before the measuring starts."""

import http.client
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import unescape
from urllib.parse import urlencode, urljoin, urlsplit

# Where both providers believe that they are.
ORIGIN = "http://localhost"


@dataclass(frozen=True)
class Stop:
    """A page, or the URL elsewhere that the browser was sent to."""

    url: str
    page: str = ""


@dataclass
class Browser:
    address: str
    cookies: dict[str, str] = field(default_factory=dict)

    def cookie_header(self) -> dict[str, str]:
        return {"Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items())}

    def open(self, path: str, headers: Mapping[str, str] | None = None) -> Stop:
        return self._follow(ORIGIN + path, headers or {}, None)

    def submit(self, stop: Stop, fields: Mapping[str, str]) -> Stop:
        first_form = stop.page.partition("</form>")[0]
        hidden = re.findall(r'<input type="hidden" name="(\w+)" value="(.*?)"', first_form)
        form = urlencode({name: unescape(value) for name, value in hidden} | dict(fields))
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Origin": ORIGIN}
        return self._follow(stop.url, headers, form)

    def _follow(self, url: str, headers: Mapping[str, str], form: str | None) -> Stop:
        if urlsplit(url).netloc != "localhost":
            return Stop(url)
        connection = http.client.HTTPConnection(self.address)
        sent = {"Host": "localhost", **self.cookie_header(), **headers}
        connection.request("POST" if form else "GET", url.removeprefix(ORIGIN), form, sent)
        reply = connection.getresponse()
        page = reply.read().decode()
        connection.close()
        for line in reply.headers.get_all("Set-Cookie", []):
            name, _, value = line.partition(";")[0].partition("=")
            self.cookies.pop(name, None)
            if value:
                self.cookies[name] = value
        if reply.status >= 400:
            raise SystemExit(f"{url} was answered {reply.status}: {page}")
        if location := reply.headers["Location"]:
            return self._follow(urljoin(url, location), {}, None)
        return Stop(url, page)
