"""The encoding of a text file: from its mark, its validity as UTF-8, or else as a guess."""

import codecs
import re

from stcore.errors import InputError
from stcore.reading.notes import Notes

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_WESTERN_PAGES = ("cp1252", "mac_roman", "cp850")
_OTHER_PAGES = ["cp1250", "cp1251", "koi8_r", "cp866", "cp1253", "cp1254", "cp1255", "cp1256",
                "cp1257", "cp874", "cp932", "euc_jp", "gb18030", "cp949", "cp950"]  # fmt: skip
_LETTER = "[àèéìòùáíóúñüäöçß]"
_USUAL = re.compile(rf"(?<=[A-Za-z]){_LETTER}|{_LETTER}(?=[a-z])|[€£¿]|(?<=\d)\xa0|\xa0(?=\d)")
#: What Western text does not have: rare signs, signs inside words, and runs of accents.
_ODD = re.compile(
    r"[^\0-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-üÿœ\xa0€£¥¢°ºª§µ·«»¿¡‘’“”„–—…•½¼¾²×±©®™´]"
    r"|[£¥][^\W\d]|[^\W\d][£¥¿]\w|[À-ÿ]{3}|(?<![A-Za-z])[À-ÿ][^\0-\x7f\xa0](?![A-Za-z])"
)


def line_of(content: bytes, position: int) -> int:
    return content.count(b"\n", 0, position) + 1


def _code_page(content: bytes) -> str:
    """A few accents are too little for statistics, so Western text is told by its letters."""
    cells = re.findall(rb'[^,;\t\r\n"]+', content[:20_000_000])
    words = b" ".join([cell for cell in dict.fromkeys(cells) if not cell.isascii()][:2000])
    texts = {page: words.decode(page, "replace") for page in _WESTERN_PAGES}
    if re.search(b"[\x81\x8d\x8f\x90\x9d]", content):  # Undefined in cp1252.
        del texts["cp1252"]
    western = max(texts, key=lambda page: len(_USUAL.findall(texts[page])))
    if len(_ODD.findall(texts[western])) <= len(re.findall(b"[\x80-\xff]", words)) / 10:
        return western
    from charset_normalizer import from_bytes

    # It judges a language by the frequency of its letters, and needs a paragraph for that.
    sample = b" ".join([words] * (1 + 500 // len(words)))
    found = from_bytes(sample, cp_isolation=[*_OTHER_PAGES, western]).best()
    return found.encoding if found else western


def find_encoding(content: bytes, notes: Notes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    for start, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if content[start:400:2].count(0) > len(content[:400]) / 4:
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        legible = content.decode("utf-8", "ignore")
        broken = len(content) - len(legible.encode())
        if len(re.findall("[^\0-\x7f]", legible[:1_000_000])) > broken:
            raise InputError(
                f"The file is UTF-8, except in line {line_of(content, error.start)}. "
                "Retype the odd character there, or give --encoding."
            ) from None
        notes.append("The encoding is a guess; if letters look wrong, give --encoding.")
        notes.assumed["encoding"] = _code_page(content)
        return str(notes.assumed["encoding"])
    return "utf-8"
