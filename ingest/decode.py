"""Step 1, decode: open archives, workbooks and Parquet by their content, down to documents."""

import bz2
import csv
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from pathlib import PurePosixPath

import pyarrow as pa
import pyarrow.parquet as pq
from python_calamine import CalamineError, CalamineWorkbook

from ingest.encoding import to_utf8
from ingest.errors import LimitError, NotATableError, ReadError
from ingest.notes import Notes
from ingest.options import Limits, Source

MAX_NESTING = 4
_CHUNK_BYTES = 1 << 22
_EXTENSIONS = re.compile(
    r"(\.(csv|tsv|txt|dat|log|prn|gz|bz2|xz|zip|xls[xmb]?|ods|parquet))+$", re.I
)
_DAMAGE = (
    OSError,
    EOFError,
    NotImplementedError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    tarfile.TarError,
    CalamineError,
    pa.ArrowException,
)


@dataclass
class Document:
    """One would-be table.

    Attributes:
        name: how messages refer to it.
        label: its file or sheet name, bare, for naming a column that has no name of its own.
        content: UTF-8 text, or typed columns. The next step empties it to free the memory.
        optional: one of several in an archive or workbook, so it need not be a log.
    """

    name: str
    label: str
    content: bytes | pa.Table
    optional: bool = False


def decode(
    source: Source, encoding: str | None, limits: Limits, notes: Notes
) -> Iterator[Document]:
    name = " ".join(source.name.split())
    try:
        if source.path.is_dir():
            raise ReadError(f"{name}: this is a folder. Give the files in it.")
        if (size := source.path.stat().st_size) > limits.file_bytes:
            raise LimitError(
                f"{name}: the file has {size:,} bytes, over the limit of {limits.file_bytes:,} "
                "(OFFBEAT_MAX_FILE_BYTES)."
            )
        whole = Document(name, _EXTENSIONS.sub("", name), source.path.read_bytes())
    except OSError as error:
        raise ReadError(f"{name}: the file cannot be opened ({error.strerror}).") from None
    try:
        for document in _Unpacker(name, limits).open(whole, 0):
            if isinstance(document.content, bytes):
                try:
                    document.content = to_utf8(document.content, document.name, encoding, notes)
                except NotATableError:
                    if not document.optional:
                        raise
                    document.content = b""
            yield document
    except _DAMAGE as error:
        cause = " ".join(str(error).split())[:120]
        raise ReadError(f"{name}: the file is damaged or cut short ({cause}).") from None


class _Unpacker:
    """Opens containers within containers, on one budget of unpacked bytes."""

    def __init__(self, name: str, limits: Limits) -> None:
        self.name = name
        self.limits = limits
        self.spent = 0

    def open(self, document: Document, depth: int) -> Iterator[Document]:
        start = document.content[:262]
        if depth > MAX_NESTING:
            raise LimitError(f"{self.name}: archives are nested more than {MAX_NESTING} deep.")
        if re.match(rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ", start):
            document.content = self._inflate(document.content)
            yield from self.open(document, depth + 1)
        elif start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from self._zip(document, depth)
        elif start[257:] == b"ustar":
            yield from self._tar(document, depth)
        elif start.startswith(b"\xd0\xcf\x11\xe0"):
            yield from self._sheets(document)
        elif start.startswith(b"PAR1"):
            document.content = self._parquet(document.content)
            yield document
        else:
            yield document

    def _spend(self, size: int) -> None:
        self.spent += size
        if self.spent > self.limits.unpacked_bytes:
            raise LimitError(
                f"{self.name}: it unpacks to more than the limit of "
                f"{self.limits.unpacked_bytes:,} bytes (OFFBEAT_MAX_UNPACKED_BYTES)."
            )

    def _inflate(self, packed: bytes) -> bytes:
        codec = gzip if packed[0] == 0x1F else bz2 if packed[0] == ord("B") else lzma
        unpacked = io.BytesIO()
        with codec.open(io.BytesIO(packed)) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                self._spend(len(chunk))
                unpacked.write(chunk)
        return unpacked.getvalue()

    def _zip(self, document: Document, depth: int) -> Iterator[Document]:
        with zipfile.ZipFile(io.BytesIO(document.content)) as archive:
            # A member that is larger than it claims is cut off and fails its checksum.
            self._spend(sum(member.file_size for member in archive.infolist()))
            if {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(archive.namelist()):
                yield from self._sheets(document)
                return
            if any(member.flag_bits & 1 for member in archive.infolist()):
                raise ReadError(f"{self.name}: the archive has a password. Unpack it first.")
            paths = sorted(filter(_is_content, archive.namelist()))
            for path in paths:
                member = _member(document, path, archive.read(path), len(paths))
                yield from self.open(member, depth + 1)

    def _tar(self, document: Document, depth: int) -> Iterator[Document]:
        with tarfile.open(fileobj=io.BytesIO(document.content), mode="r:") as archive:
            files = [item for item in archive if item.isfile() and _is_content(item.name)]
            for item in sorted(files, key=lambda item: item.name):
                content = document.content[item.offset_data : item.offset_data + item.size]
                yield from self.open(_member(document, item.name, content, len(files)), depth + 1)

    def _sheets(self, document: Document) -> Iterator[Document]:
        book = CalamineWorkbook.from_filelike(io.BytesIO(document.content))
        for title in book.sheet_names:
            sheet = book.get_sheet_by_name(title)
            self.limits.check_table(document.name, sheet.height, sheet.width)
            rows = [[_cell_text(cell) for cell in row] for row in sheet.to_python()]
            text = io.StringIO()
            if sheet.width == 1:  # Text that was opened with the wrong separator.
                text.writelines(f"{row[0]}\n" for row in rows)
            else:
                csv.writer(text, delimiter="\t").writerows(rows)
            content = text.getvalue().encode("utf-8-sig")
            if len(book.sheet_names) == 1:
                yield Document(document.name, document.label, content, document.optional)
            else:
                unnamed = re.fullmatch(
                    r"(sheet|tabelle|feuil|blad|foglio|hoja) ?1|data", title, re.I
                )
                label = document.label if unnamed else title
                yield Document(f"{document.name} (sheet {title})", label, content, True)

    def _parquet(self, content: bytes) -> pa.Table:
        file = pq.ParquetFile(pa.BufferReader(content))
        about = file.metadata
        self.limits.check_table(self.name, about.num_rows, about.num_columns)
        self._spend(sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups)))
        return file.read()


def _is_content(path: str) -> bool:
    hidden = PurePosixPath(path).name.startswith((".", "~$")) or "__MACOSX" in path
    return not hidden and not path.endswith("/")


def _member(archive: Document, path: str, content: bytes, siblings: int) -> Document:
    path = " ".join(path.split())
    label = _EXTENSIONS.sub("", path if siblings > 1 else PurePosixPath(path).name)
    name = f"{archive.name} ({path})" if siblings > 1 else archive.name
    return Document(name, label, content, archive.optional or siblings > 1)


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        text = str(int(cell)) if cell.is_integer() else repr(cell)
        # A fourth decimal keeps a true 1.234 from looking like a thousand.
        return text + "0" if text[-4:-3] == "." else text
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell)
