"""A folder of documents of one kind, with ids that sort by time."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

from netsensor.errors import StoreError, did_you_mean
from netsensor.files.atomic import TEMPORARY_SUFFIX
from netsensor.notes import Note
from netsensor.store.documents import DamagedDocumentError, read_document, write_document


class DamageNote(Note):
    """A stored file was passed over."""

    __slots__ = ()


@dataclass(frozen=True)
class Shelf:
    folder: Path
    kind: str

    def ids(self) -> list[str]:
        """Oldest first."""
        try:
            return sorted(path.stem for path in self.folder.iterdir() if path.match("[0-9]*.json"))
        except (FileNotFoundError, NotADirectoryError):
            return []
        except OSError as error:  # glob would take it for empty
            raise StoreError(
                f"{self.folder}: cannot read it: {error.strerror}. Check its permissions."
            ) from None

    def path(self, document_id: str) -> Path:
        return self.folder / f"{document_id}.json"

    def next_id(self, moment: datetime) -> str:
        """An id that sorts after all others, even within one second or after the clock was set back."""
        newest = max(self.ids(), default="")
        stamp = max(f"{moment:%Y%m%dT%H%M%SZ}", newest.partition("_")[0])
        candidates = (f"{stamp}_{number:03}" if number else stamp for number in count())
        return next(candidate for candidate in candidates if candidate > newest)

    def put(self, document_id: str, content: Mapping[str, Any]) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise StoreError(f"{self.folder}: cannot create it: {error.strerror}.") from None
        write_document(self.path(document_id), self.kind, content)

    def get(self, reference: str) -> dict[str, Any]:
        """Open by id, the start of an id, `latest`, `previous`, or the path of a copy."""
        return read_document(self.locate(reference), self.kind)

    def holds(self, reference: str) -> bool:
        try:
            self.get(reference)
        except StoreError:
            return False
        return True

    def newest_first(self, notes: list[Note]) -> Iterator[dict[str, Any]]:
        """Skip damaged documents, with a note for each. One of a newer format still raises."""
        try:
            ids = self.ids()
        except StoreError as error:
            notes.append(DamageNote("warning", str(error)))
            return
        for document_id in reversed(ids):
            try:
                yield read_document(self.path(document_id), self.kind)
            except DamagedDocumentError as error:
                notes.append(DamageNote("warning", str(error)))

    def prune(self, keep_newest: int, protected: Collection[str]) -> None:
        for document_id in self.ids()[:-keep_newest]:
            if document_id not in protected:
                self.path(document_id).unlink()
        for leftover in self.folder.glob(f".*{TEMPORARY_SUFFIX}"):
            leftover.unlink()

    def locate(self, reference: str) -> Path:
        if Path(reference).is_file():
            return Path(reference)
        ids = self.ids()
        by_age = {"latest": ids[-1:], "previous": ids[-2:-1], **{each: [each] for each in ids}}
        matches = by_age.get(reference, [each for each in ids if each.startswith(reference)])
        if len(matches) == 1:
            return self.path(matches[0])
        if matches:
            raise StoreError(f"'{reference}' fits {len(matches)} {self.kind}s. Give more of the id.")
        remedy = did_you_mean(reference, ids, "`netsensor history` lists what is stored.")
        raise StoreError(f"there is no {self.kind} '{reference}' in {self.folder}. {remedy}")
