import pytest

from platebend._report.figures import Pictures


@pytest.fixture
def without_pictures(monkeypatch):
    """They take most of a report's time. Their captions must still be in the catalogue."""
    monkeypatch.setattr(
        Pictures, "_add", lambda self, size, caption, draw: caption and self.document.say(caption)
    )
