"""`python run.py lab`, as a student meets it."""

import os
import re
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest
from playwright.sync_api import expect

PATIENT = {"timeout": 90_000}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Its address and token."""
    home = tmp_path_factory.mktemp("lab")
    folders = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    flags = ["--out", str(home / "mine"), "--no-browser", "--allow-root", "--port=0"]
    server = subprocess.Popen(
        [sys.executable, "-m", "tools.lab", *flags],
        cwd=Path(__file__).resolve().parents[2],
        env=os.environ | folders,
        stderr=subprocess.PIPE,
        text=True,
    )
    found = (re.search(r"(http://127.0.0.1:\d+)/\S*token=(\w+)", line) for line in server.stderr)
    address, token = next(filter(None, found)).groups()
    for _ in range(300):  # it prints its address a little before it listens
        with suppress(OSError), socket.create_connection(("127.0.0.1", urlsplit(address).port)):
            break
        time.sleep(0.1)
    yield address, token
    server.terminate()
    server.communicate()


def test_it_needs_its_token(lab):
    with pytest.raises(HTTPError, match="403"):
        build_opener(ProxyHandler({})).open(f"{lab[0]}/api/contents")


def test_a_chapter_opens_with_a_still_slider_and_runs(browser, lab):
    address, token = lab
    tab, outside = browser.new_page(viewport={"width": 1280, "height": 12_000}), []
    tab.route(
        lambda url: not url.startswith(address),
        lambda route: (outside.append(route.request.url), route.abort()),
    )
    tab.goto(f"{address}/lab/tree/03_parametric_clocks.ipynb?token={token}")
    expect(tab.locator("[class^=st-still] img").first).to_be_visible(**PATIENT)
    assert not tab.locator(".st-slider").count() and tab.locator(".jp-InputPlaceholder").count()
    expect(tab.get_by_text(re.compile(r"\| Idle"))).to_be_visible(**PATIENT)

    tab.get_by_role("menuitem", name="Run", exact=True).click()
    tab.get_by_text("Run All Cells", exact=True).click()
    expect(tab.locator(".jp-CodeCell .jp-InputPrompt").last).to_have_text(
        re.compile(r"\d"), **PATIENT
    )
    assert not tab.locator("[data-mime-type='application/vnd.jupyter.stderr']").count()
    slider = tab.locator(".st-slider").first
    expect(slider.locator("input")).to_be_enabled(**PATIENT)  # its script has run
    track, sentences = slider.locator("input"), slider.locator("p[data-frame]")
    expect(sentences.last).to_be_hidden()
    track.click(position={"x": track.bounding_box()["width"] - 3, "y": 8})
    expect(sentences.last).to_be_visible()
    assert not outside
    tab.close()
