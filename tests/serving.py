"""Starts `platebend serve` on loopback, and a Chromium to look at it."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager


def chromium_path():
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def running_server():
    command = [sys.executable, "-m", "platebend", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
        finally:
            process.terminate()


@contextmanager
def running_browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path())


def settle(page):
    page.wait_for_selector("body[aria-busy=false]")


def pixel(page, x, y):
    """Where a place on the plate, given as fractions of its sides, is on the screen."""
    box = page.locator("#map").bounding_box()
    return box["x"] + x * box["width"], box["y"] + (1 - y) * box["height"]
