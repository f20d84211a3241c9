import pytest
from support import pages_of

import platebend as pb
from platebend._report.figures import Pictures


@pytest.fixture
def without_pictures(monkeypatch):
    """They take most of a report's time. Their captions must still be in the catalogue."""
    monkeypatch.setattr(
        Pictures, "_add", lambda self, size, caption, draw: caption and self.document.say(caption)
    )


@pytest.fixture
def pages(tmp_path, without_pictures):
    def write(case, *arguments, **options):
        pb.write_report(case, tmp_path / "report.pdf", *arguments, **options)
        return pages_of(tmp_path / "report.pdf")

    return write
