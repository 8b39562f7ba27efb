"""Users' text, made safe for a terminal."""

import textwrap
import unicodedata

WIDTH = 80


def literal(text: str) -> str:
    """Text with control characters spelled out, so that none reaches the terminal."""
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if unicodedata.category(c)[0] == "C" or c in "\u2028\u2029" else c for c in text)


def wrapped(line: str) -> str:
    """One line, made safe and broken at spaces to fit."""
    line = literal(line)
    if len(line) <= WIDTH:
        return line
    indent = " " * (len(line) - len(line.lstrip()) + 2)
    return textwrap.fill(line, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
