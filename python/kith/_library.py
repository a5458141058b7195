"""libkith through ctypes, which releases the interpreter lock during every call."""

import ctypes
import os
import signal
import sys
import threading
import warnings
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_uint, c_uint32, c_uint64, c_void_p
from pathlib import Path
from typing import Any, Callable, Iterable, Mapping, Optional

from ._errors import BY_STATUS, Error, KithWarning, UsageError


class CError(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", ctypes.c_char * 1024)]


class CQuestion(ctypes.Structure):
    _fields_ = [("about_node", c_bool), ("recheck", c_bool), ("a", c_uint32), ("b", c_uint32), ("why", c_char_p),
                ("chance", c_double)]


class CSuggestion(ctypes.Structure):
    _fields_ = [("community", c_uint32), ("name", c_char_p), ("why", c_char_p), ("chance", c_double)]


class CCommunity(ctypes.Structure):
    _fields_ = [("number", c_uint32), ("parent", c_uint32), ("name", c_char_p), ("named", c_bool), ("locked", c_bool),
                ("members", POINTER(c_uint32)), ("size", c_size_t), ("confirmed", c_size_t)]


CProgress = ctypes.CFUNCTYPE(c_bool, c_void_p, c_char_p, c_double)

_ref, _text, _number, _size = c_void_p, c_char_p, c_uint32, c_size_t
_WATCHED = [CProgress, _ref]

# These take a kith_error after the arguments listed, and return a status.
_FALLIBLE: dict[str, list[Any]] = {
    "network_read_with": [_text, _ref, *_WATCHED, _ref],
    "network_create_with_nodes": [_ref, _ref, _ref, _size, _ref, _size, _ref, _size, _ref],
    "network_constrain": [_ref, _text, _text, c_int],
    "network_detect_with": [_ref, _text, _ref, c_uint64, *_WATCHED, _ref],
    "session_create": [_text, _text, _ref, *_WATCHED, _ref],
    "session_create_from_network": [_text, _ref, _ref, *_WATCHED, _ref],
    "session_open": [_text, _ref, *_WATCHED, _ref],
    "session_save_as": [_ref, _text],
    "session_close": [_ref],
    "session_set_strategy": [_ref, _text],
    "session_set_lead": [_ref, _text],
    "session_set": [_ref, _text, _text],
    "session_find_node": [_ref, _text, _ref],
    "session_next": [_ref, _size, _ref],
    "session_focus": [_ref, _number],
    "session_answer": [_ref, _number, _number, c_int],
    "session_place": [_ref, _ref, _size, _ref, _size, c_int],
    "session_move": [_ref, _ref, _size, _number, _number],
    "session_new_community": [_ref, _text, _ref],
    "session_name_community": [_ref, _number, _text],
    "session_merge": [_ref, _number, _number],
    "session_split": [_ref, _number, _ref, _size, _ref],
    "session_nest": [_ref, _number, _number],
    "session_lock": [_ref, _number, c_bool],
    "session_dissolve": [_ref, _number],
    "session_undo": [_ref],
    "session_redo": [_ref],
    "session_communities": [_ref, _ref],
    "session_find_community": [_ref, _text, _ref],
    "session_import": [_ref, _text, c_uint, _ref],
    "session_export": [_ref, _text, _text, _ref],
}
_OTHERS: dict[str, tuple[Any, list[Any]]] = {
    "version": (_text, []),
    "network_free": (None, [_ref]),
    "network_id": (_text, [_ref, _size]),
    "network_warning": (_text, [_ref, _size]),
    "result_free": (None, [_ref]),
    "result_members": (POINTER(c_uint32), [_ref, _size, _ref]),
    "session_node_id": (_text, [_ref, _size]),
    "session_warning": (_text, [_ref, _size]),
    "session_question_at": (POINTER(CQuestion), [_ref, _size]),
    "session_suggestion_at": (POINTER(CSuggestion), [_ref, _size, _size]),
    "session_community_at": (POINTER(CCommunity), [_ref, _size]),
    "session_is_confirmed": (c_bool, [_ref, _number, _number]),
}


def _load() -> ctypes.CDLL:
    bundled = Path(__file__).with_name("libkith.dylib" if sys.platform == "darwin" else "libkith.so")
    path = str(bundled) if bundled.exists() else os.environ.get("KITH_LIBRARY", "libkith.so.0")
    try:
        loaded = ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(f"kith cannot load its C library: {error}. Install the package with pip.") from error
    for name, arguments in _FALLIBLE.items():
        getattr(loaded, "kith_" + name).argtypes = [*arguments, POINTER(CError)]
    for name, (result, arguments) in _OTHERS.items():
        function = getattr(loaded, "kith_" + name)
        function.restype, function.argtypes = result, arguments
    return loaded


library = _load()


def decode(text: Optional[bytes]) -> str:
    return (text or b"").decode(errors="replace")


def encode(text: Any) -> bytes:
    """A string or a path for C, which would cut it at a null character."""
    encoded = os.fsencode(text) if isinstance(text, os.PathLike) else str(text).encode(errors="surrogateescape")
    if b"\0" in encoded:
        raise UsageError(f"{text!r} holds a null character")
    return encoded


def node_id(node: Any) -> bytes:
    """Files are read without the spaces around an id, so an id with them could not be imported again."""
    return encode(node).strip(b" \t") or encode(node)


def strings(texts: Iterable[Optional[bytes]]) -> Any:
    """An array of strings that ends with NULL."""
    listed: list[Any] = list(texts)
    array = (c_char_p * (len(listed) + 1))()
    array[:len(listed)] = listed
    return array


def assignments(values: Mapping[str, Any], dashes: bool = True) -> list[bytes]:
    """Keyword arguments as KEY=VALUE: `column_type` is "column-type", a list has commas, and None is left out."""
    def spell(value: Any) -> bytes:
        if isinstance(value, bool):
            return b"on" if value else b"off"
        if isinstance(value, Mapping):
            return b",".join(assignments(value, dashes=False))
        if isinstance(value, (list, tuple)):
            return b",".join(map(encode, value)) or b"none"
        return encode(value)

    return [encode(key.replace("_", "-") if dashes else key) + b"=" + spell(value)
            for key, value in values.items() if value is not None]


def call(function: Any, *arguments: Any) -> None:
    error = CError()
    status = function(*arguments, error)
    if status:
        raise BY_STATUS.get(status, Error)(decode(error.message))


def pass_on_warnings(warning_at: Any, handle: c_void_p, level: int) -> None:
    index = 0
    while (warning := warning_at(handle, index)) is not None:
        warnings.warn(decode(warning), KithWarning, stacklevel=level + 1)
        index += 1


class Watcher:
    """Lets Ctrl-C, or an exception in the user's `progress`, cancel a call.

    Python runs its signal handlers only between its own instructions, so during a call they run
    inside the progress callback. An exception cannot cross the C code, and is kept until it returns.
    """

    def __init__(self, progress: Optional[Callable[[str, Optional[float]], object]]) -> None:
        raised: list[BaseException] = []

        def report(_context: int, stage: bytes, done: float) -> bool:
            try:
                if progress:
                    progress(decode(stage), done if done >= 0 else None)
            except BaseException as error:
                raised.append(error)
            return not raised

        self._raised = raised
        self.callback = CProgress(report)

    def call(self, function: Any, *arguments: Any) -> None:
        handler = signal.getsignal(signal.SIGINT) if threading.current_thread() is threading.main_thread() else None

        def interrupt(number: int, frame: Any) -> None:
            try:
                if callable(handler):
                    handler(number, frame)
            except BaseException as error:
                self._raised.append(error)

        if callable(handler):
            signal.signal(signal.SIGINT, interrupt)
        try:
            call(function, *arguments)
        except Error:
            if not self._raised:
                raise
        finally:
            if callable(handler):
                signal.signal(signal.SIGINT, handler)
        if self._raised:
            first = self._raised[0]
            self._raised.clear()
            raise first
