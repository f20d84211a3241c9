"""Refuses foreign Host headers and large bodies, and keeps the page to its own origin."""

import re
from collections.abc import Collection

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .limits import MAX_BODY

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def refusal(status: int, message: str, key: str = "") -> JSONResponse:
    # The message may quote a lone surrogate from the request, which UTF-8 cannot carry.
    return JSONResponse({"error": message.encode(errors="replace").decode(), "key": key}, status)


class Guard:
    """`hosts` are the names that the server answers to; None is any."""

    def __init__(self, app: ASGIApp, hosts: Collection[str] | None) -> None:
        self.app, self.hosts = app, hosts

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        headers = Headers(scope=scope)
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if self.hosts is not None and re.sub(r":\d+$", "", host) not in self.hosts:
            return await refusal(400, "the Host header does not name this server")(
                scope, receive, send
            )
        if origin is not None and origin.lower().partition("://")[2] != host:
            return await refusal(403, "requests from other sites are refused")(scope, receive, send)
        body = await _limited_body(headers, receive)
        if body is None:
            message = f"the request is larger than the limit of {MAX_BODY // 1000} kB"
            return await refusal(413, message)(scope, receive, send)
        pending: list[Message] = [{"type": "http.request", "body": body}]

        async def replay() -> Message:
            return pending.pop() if pending else await receive()

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        await self.app(scope, replay, send_with_headers)


async def _limited_body(headers: Headers, receive: Receive) -> bytes | None:
    declared = headers.get("content-length", "0")
    if not declared.isdecimal() or len(declared) > 12 or int(declared) > MAX_BODY:
        return None
    body = b""
    while len(body) <= MAX_BODY:
        message = await receive()
        body += message.get("body", b"")
        if not message.get("more_body"):
            break
    return body if len(body) <= MAX_BODY else None
