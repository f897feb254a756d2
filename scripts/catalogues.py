"""Compile the .po catalogues with Babel, so that nobody needs gettext."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def compile_stale() -> None:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    for source in ROOT.glob("hui/*/locale/*/LC_MESSAGES/django.po"):
        target = source.with_suffix(".mo")
        if not target.exists() or target.stat().st_mtime_ns <= source.stat().st_mtime_ns:
            with source.open("rb") as po, target.open("wb") as mo:
                write_mo(mo, read_po(po))


if __name__ == "__main__":
    compile_stale()
