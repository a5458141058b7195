"""Find overlapping communities with an expert's answers.

    with kith.Session.create("s.kith", graph, strategy="guided") as session:
        question = session.next(1)[0]
        session.answer(question.a, question.b, "same")
        print(session.communities())
"""

from ._detect import detect
from ._errors import BusyError, DamagedError, Error, FileError, InputError, KithWarning, UsageError
from ._library import library as _library
from ._records import Community, Figure, Question, Suggestion
from ._session import Session

__version__: str = _library.kith_version().decode()
__all__ = ["BusyError", "Community", "DamagedError", "Error", "Figure", "FileError", "InputError", "KithWarning",
           "Question", "Session", "Suggestion", "UsageError", "detect"]
