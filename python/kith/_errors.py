"""An exception for each status of the C library."""


class Error(Exception):
    """The base of kith's errors. The message names the cause."""


class UsageError(Error, ValueError):
    """An argument, name or setting is wrong."""


class InputError(Error, ValueError):
    """The data is wrong, or beyond a limit."""


class FileError(Error, OSError):
    """The system refused a read or a write."""


class BusyError(Error):
    """Another program is writing to the session."""


class DamagedError(Error):
    """The session's file is truncated or inconsistent."""


class KithWarning(UserWarning):
    """Something doubtful in a file, or an earlier statement that a new one overrode."""


BY_STATUS: dict[int, type[Exception]] = {
    1: UsageError, 2: InputError, 3: FileError, 4: MemoryError, 5: BusyError, 6: DamagedError}
