"""The one place where a user's file becomes text."""

import codecs
import re
from pathlib import Path

from netsensor.errors import InputError
from netsensor.files import limits

_MARKS = (  # UTF-32 first, as its little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(
    rb"""<\?xml[^>]{0,80}encoding=["']((?:iso-8859|windows|koi8|euc)-\w{1,4}|gb\w{1,5}|big5|shift.jis|cp\d{3,4})["']""",
    re.I,
)
_NOT_WESTERN = re.compile(
    rb"[\xc2-\xc5][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}"  # a letter in UTF-8
    rb"|[\xc0-\xff]{4}|[\xa2-\xaa\xac-\xaf\xb1-\xba\xbc-\xbe]{2}"  # runs that no Western word has
    rb"|(?:[\x82-\x9f][\x40-\xfc]){3}|[\x83\x88\x89\x98][\x40-\xfc]"  # Shift JIS
    rb"|[\x81\x8d\x8f\x90\x9d]"  # undefined in Windows-1252
)
FENCES = ("```", "~~~")  # around a Markdown code block
_SAVE_AS_UTF8 = "Save it as UTF-8."


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)


def read_bytes(path: Path) -> bytes:
    content = bytearray()
    try:
        limits.FILE_BYTES.check(path.stat().st_size, path)
        with path.open("rb") as file:
            while chunk := file.read(1 << 20):  # a pipe has no size to ask for
                content += chunk
                limits.FILE_BYTES.check(len(content), path)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "this is not a valid path"
        raise InputError(f"cannot read it: {reason}", remedy="Check the path.", file=path) from None
    return bytes(content)


def decode(content: bytes, path: Path) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252 as text with plain line ends and no byte-order mark."""
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            problem = f"it starts as {encoding.upper()} but is cut short or damaged"
            raise InputError(problem, remedy=_SAVE_AS_UTF8, file=path) from None
        text = "\0" if b"\0" in content else _decode_code_page(content, path)
    if "\0" in text:
        raise InputError("this is not a text file", remedy="Check the path, or save it as UTF-8.", file=path)
    # Joined files carry a mark each. Ctrl-Z ends a file written by `copy`.
    return _unfenced(
        text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    )


def _unfenced(text: str) -> str:
    """A file that was copied with the Markdown fences around it. Its lines keep their numbers."""
    if not (text[:100].lstrip().startswith(FENCES) and text[-100:].rstrip().endswith(FENCES)):
        return text
    start = len(text) - len(text.lstrip())
    return text[:start] + text[text.find("\n", start) : text.rstrip().rfind("\n") + 1]


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:400:2], content[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return encoding
    return None


def _decode_code_page(content: bytes, path: Path) -> str:
    if declared := _XML_ENCODING.match(content):
        try:
            return content.decode(declared[1].decode())
        except (LookupError, UnicodeDecodeError):
            raise InputError(
                "it is not in the encoding it declares", remedy=_SAVE_AS_UTF8, file=path
            ) from None
    if odd := _NOT_WESTERN.search(content):
        raise InputError(
            "this text mixes encodings, or is in a code page other than Windows-1252",
            remedy=_SAVE_AS_UTF8,
            file=path,
            line=content.count(b"\n", 0, odd.start()) + 1,
        )
    return content.decode("cp1252")
