"""Posts on their way: delivered in order, and so that no bad one holds up the rest or vanishes unsaid."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from netsensor import clock
from netsensor.cron.webhook import DeliveryError, post
from netsensor.errors import StoreError
from netsensor.notes import Note
from netsensor.store.shelf import Shelf
from netsensor.units import count

Message = dict[str, Any]

_MOST_WAITING = 50
_PATIENCE = 3  # runs on which a post may draw a server error before later ones go ahead of it
_MOST_QUOTED = 3
_HEADLINE = 300


@dataclass(eq=False)
class _Post:
    message: Message
    id: str | None = None  # None while it is not stored
    errors: int = 0
    refusal: str = ""

    @property
    def headline(self) -> str:
        line = str(self.message["text"]).partition("\n")[0]
        return line if len(line) <= _HEADLINE else f"{line[: _HEADLINE - 1]}…"


@dataclass
class Outbox:
    shelf: Shelf | None = None  # set while the lock is held; without it a failed post is not kept
    _posts: list[_Post] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self._posts)

    def add(self, message: Message) -> None:
        self._posts.append(_Post(message))
        self._store(self._posts[-1])

    def deliver(self, url: str, form: str, notice: Message) -> list[Note]:
        """Returns what went wrong. `notice` carries word of refused posts if no other post does."""
        notes: list[Note] = []
        self._load(notes)
        missed = [each for each in self._posts if each.refusal]
        waiting = [each for each in self._posts if not each.refusal]
        for each in waiting or [_Post(notice)] * bool(missed):
            try:
                _post_or_shorten(url, form, each, missed, notes)
            except DeliveryError as error:
                if not waiting:
                    lost = count(len(missed), "post")
                    return [
                        *notes,
                        _warning(f"The webhook still takes nothing ({error}), and has missed {lost}."),
                    ]
                notes.append(self._set_back(each, error))
                if not (each.refusal or (error.status >= 500 and each.errors >= _PATIENCE)):
                    break
                missed.append(each)
            else:
                for told in (*missed, each):
                    self._drop(told)
                missed.clear()
        return list(dict.fromkeys(notes))

    def _set_back(self, each: _Post, error: DeliveryError) -> Note:
        each.errors += error.status >= 500
        each.refusal = str(error) if error.is_lasting else ""
        self._store(each)
        if each.refusal:
            return _warning(f"The webhook refused a post ({error}), which is not sent again: {each.headline}")
        again = " It will be tried again at the next run." * all(other.id for other in self._posts)
        return _warning(f"The webhook was not delivered ({error}).{again}")

    def _load(self, notes: list[Note]) -> None:
        known, earlier = {each.id for each in self._posts}, list[_Post]()
        try:
            if self.shelf:
                self.shelf.prune(2 * _MOST_WAITING, ())  # what a killed run left, and old damage
            for stored in self.shelf.newest_first(notes) if self.shelf else ():
                if stored["id"] not in known:
                    state = stored.get("errors", 0), stored.get("refusal", "")
                    earlier.insert(0, _Post(stored["message"], stored["id"], *state))
        except (StoreError, OSError) as error:
            notes.append(_warning(str(error)))
        self._posts[:0] = earlier
        for each in self._posts[:-_MOST_WAITING]:
            notes.append(
                _warning(f"Too many posts wait for the webhook. This one is dropped: {each.headline}")
            )
            self._drop(each)

    def _store(self, each: _Post) -> None:
        with suppress(StoreError, OSError):  # a full disk is just when the post matters
            if self.shelf:
                post_id = each.id or self.shelf.next_id(clock.now())
                self.shelf.put(post_id, vars(each) | {"id": post_id})
                each.id = post_id

    def _drop(self, each: _Post) -> None:
        self._posts = [other for other in self._posts if other is not each]
        with suppress(OSError):  # it is posted twice, then
            if self.shelf and each.id:
                self.shelf.path(each.id).unlink()


def _post_or_shorten(url: str, form: str, each: _Post, missed: list[_Post], notes: list[Note]) -> None:
    """A refusal may be for the size, or for words quoted from a post that was refused before."""
    first, *rest = str(each.message["text"]).split("\n")
    word = [f"{count(len(missed), 'earlier post')} could not be delivered."] if missed else []
    quoted = [f"- {other.headline}" for other in missed[-_MOST_QUOTED:]]
    try:
        post(url, each.message | {"text": "\n".join([first, *rest, *word, *quoted])}, form)
    except DeliveryError as error:
        if not (error.is_lasting or (missed and error.status >= 500)):
            raise
        lines = [
            each.headline,
            *word,
            f"Shortened after {error}: see `netsensor history` and `netsensor diff`.",
        ]
        post(url, _bare(each.message) | {"text": "\n".join(lines), "shortened": True}, form)
        notes.append(_warning(f"The webhook refused a post ({error}), and took only its first line."))


def _bare(message: Message) -> Message:
    """Only what cannot grow with the network."""
    bare = dict(message)
    if "plan" in bare:
        bare["plan"] = {
            key: value for key, value in bare["plan"].items() if not isinstance(value, list | dict)
        }
    return bare | ({"error": bare["error"][:_HEADLINE]} if "error" in bare else {})


def _warning(message: str) -> Note:
    return Note("warning", message)
