"""Stops a request's work once its client has gone, or its time is up."""

import asyncio
import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from platebend._base.stopping import watched_by

from . import limits


class Abandoned(Exception):
    pass


class OutOfTime(Exception):
    pass


class Dropping:
    """It goes inside the `Guard`, which hands on the whole body at once."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] != "POST":
            return await self.app(scope, receive, send)
        bodies, deadline = [await receive()], time.monotonic() + limits.MAX_SECONDS
        leaving = asyncio.ensure_future(receive())  # only a disconnection follows the body

        async def replay() -> Message:
            return bodies.pop() if bodies else await asyncio.shield(leaving)

        def watch() -> None:
            if leaving.done():
                raise Abandoned
            if time.monotonic() > deadline:
                raise OutOfTime

        try:
            with watched_by(watch):  # the route's worker thread inherits it
                await self.app(scope, replay, send)
        finally:
            leaving.cancel()
