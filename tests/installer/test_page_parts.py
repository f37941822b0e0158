"""The page is built only from parts that have their pinned hashes."""

import hashlib

import pytest

from installer.page import build, parts
from tests.support import books
from xlfatigue.files import CommandError


@pytest.fixture
def carrier(tmp_path):
    path = tmp_path / "carrier.whl"
    path.write_bytes(books.pack({"deep/numpy.whl": b"numpy", "other.py": b""}))
    return path


def entry(name, content):
    return [{"file_name": name, "sha256": hashlib.sha256(content).hexdigest()}]


def test_a_carried_wheel_must_be_the_one_in_the_lock_file(carrier):
    assert parts.carried(carrier, entry("numpy.whl", b"numpy")) == [b"numpy"]
    with pytest.raises(CommandError, match="do not use it"):
        parts.carried(carrier, entry("numpy.whl", b"another numpy"))
    with pytest.raises(CommandError, match="move both pins"):
        parts.carried(carrier, entry("scipy.whl", b""))


def test_a_wrong_pyodide_is_neither_used_nor_kept(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(parts, "_npm_pack", lambda _: b"something else")
    assert build.main(["-o", str(tmp_path / "page.html"), "--cache", str(tmp_path / "cache")]) == 2
    assert "SHA-256" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_a_file_is_not_replaced_unasked(carrier, capsys):
    assert build.main(["-o", str(carrier)]) == 2
    assert "--force" in capsys.readouterr().err
