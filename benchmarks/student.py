"""A student without a browser: it asks of the hub what a live page does, and moves sliders by the widgets' protocol."""

import asyncio
import json
import random
import secrets
import time
from typing import Any

import aiohttp
from bs4 import BeautifulSoup
from jupyter_server.services.kernels.connection.base import deserialize_msg_from_ws_v1, serialize_msg_to_ws_v1
from yarl import URL

LOADED_LATER = ("live.js", "live-cell.js", "upload-limit.js", "thebe/index.js", "thebe/thebe.css")
SKIP_STILLS = '__import__("geoprimer.teaching").teaching.figures.skip_stills = True'
PATIENCE = 600  # seconds; it is there to end a run that has failed


class Student:
    def __init__(self, origin: str, name: str, password: str) -> None:
        self.name, self.password, self.origin = name, password, URL(origin)
        self.server = self.origin / "user" / name
        self.random = random.Random(name)
        self.sliders: dict[str, dict[str, Any]] = {}  # the state of each, by the name of its channel
        self.pictures = 0
        self.errors: list[str] = []
        self._session = secrets.token_hex(8)
        self._waiting: dict[str, asyncio.Future[None]] = {}
        self._listening: asyncio.Task[None] | None = None
        self._http = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=6),  # as a browser has
            cookie_jar=aiohttp.CookieJar(unsafe=True),  # or it would keep no cookie of 127.0.0.1
            timeout=aiohttp.ClientTimeout(total=PATIENCE),
            raise_for_status=True,
        )

    async def close(self) -> None:
        if self._listening:
            self._listening.cancel()
        await self._http.close()

    async def _get(self, address: URL, mode: str = "navigate") -> tuple[URL, bytes]:
        headers = {"Sec-Fetch-Mode": mode, "Sec-Fetch-Site": "same-origin"}
        async with self._http.get(address, headers=headers, max_redirects=20) as response:
            return response.url, await response.read()

    def _xsrf(self, address: URL) -> dict[str, str]:
        return {"X-XSRFToken": self._http.cookie_jar.filter_cookies(address)["_xsrf"].value}

    async def log_in(self) -> None:
        """From the form to the first page of the book."""
        login, _ = await self._get(self.origin / "hub" / "login")
        form = {"username": self.name, "password": self.password}
        async with self._http.post(login, data=form, headers=self._xsrf(login), max_redirects=20) as response:
            address = response.url
        async with asyncio.timeout(PATIENCE):
            while "/read/" not in address.path:  # the hub's page of progress
                await asyncio.sleep(1)
                address, _ = await self._get(address)

    async def go_live(self, page: str) -> None:
        """Fetch a page and what it links to, join its kernel, and run its cells but for the solutions."""
        address, html = await self._get(self.server / "read" / page)
        soup = BeautifulSoup(html, "html.parser")
        links = {tag.get("src") or tag["href"] for tag in soup.select("script[src], img[src], link[rel=stylesheet]")}
        files = [address.join(URL(link)) for link in links] + [self.server / "read/_static" / n for n in LOADED_LATER]
        await asyncio.gather(self._join_kernel(), *(self._get(file, "no-cors") for file in files))
        codes = [code.get_text() for code in soup.select("div.cell .cell_input pre:not(.solution *)")]
        await asyncio.gather(*(self._ask("execute_request", code=code, silent=False) for code in [SKIP_STILLS, *codes]))

    async def _join_kernel(self) -> None:
        headers = self._xsrf(self.server / "api")
        async with self._http.post(self.server / "read/_session", headers=headers) as response:
            session = (await response.json())["id"]
        async with self._http.get(self.server / "api/sessions" / session, headers=headers) as response:
            kernel = (await response.json())["kernel"]["id"]
        self._socket = await self._http.ws_connect(
            (self.server / "api/kernels" / kernel / "channels").with_query(session_id=self._session),
            protocols=["v1.kernel.websocket.jupyter.org"],
            max_msg_size=0,
        )
        self._listening = asyncio.create_task(self._listen())

    async def move(self) -> float:
        """Move some slider by a step. Returns the milliseconds until the kernel has sent its picture and is free."""
        channel, slider = self.random.choice(list(self.sliders.items()))
        steps = [
            step
            for step in (slider["step"], -slider["step"])
            if slider["min"] <= slider["value"] + step <= slider["max"]
        ]
        slider["value"] += self.random.choice(steps)
        data = {"method": "update", "state": {"value": slider["value"]}, "buffer_paths": []}
        started = time.monotonic()
        await self._ask("comm_msg", comm_id=channel, data=data)
        return 1000 * (time.monotonic() - started)

    async def _ask(self, kind: str, **content: Any) -> None:
        """Send a message, and wait until the kernel has dealt with it."""
        name = secrets.token_hex(8)
        header = {"msg_id": name, "msg_type": kind, "session": self._session, "username": "", "version": "5.3"}
        parts = [json.dumps(part).encode() for part in (header, {}, {}, content)]
        done = self._waiting[name] = asyncio.get_running_loop().create_future()
        await self._socket.send_bytes(serialize_msg_to_ws_v1(parts, "shell"))
        await asyncio.wait_for(done, PATIENCE)
        if self.errors:
            raise RuntimeError(f"{self.name}: {self.errors[0]}")

    async def _listen(self) -> None:
        async for message in self._socket:
            if message.type != aiohttp.WSMsgType.BINARY:
                break
            _, parts = deserialize_msg_from_ws_v1(message.data)
            header, parent, _, content = map(json.loads, parts[:4])
            kind = header["msg_type"]
            if kind == "comm_open" and content["data"]["state"]["_model_name"].endswith("SliderModel"):
                self.sliders[content["comm_id"]] = content["data"]["state"]
            elif kind == "comm_msg" and parts[4:] and parts[4].startswith(b"\x89PNG"):
                self.pictures += 1
            elif kind == "error":
                self.errors.append(f"{content['ename']}: {content['evalue']}")
            elif kind == "status" and content["execution_state"] == "idle" and parent.get("msg_id") in self._waiting:
                self._waiting.pop(parent["msg_id"]).set_result(None)
        self.errors.append("the kernel's connection was closed")
        for done in self._waiting.values():
            done.set_result(None)
