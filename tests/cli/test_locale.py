"""The library gives the same results in every locale that its caller may have set."""

import os
import re
import unittest
from pathlib import Path

SOURCE = Path(os.environ["KITH_SOURCE"]) / "src"
FOLLOWS_LOCALE = re.compile(
    r"\b(strn?casecmp|strcasestr|strcoll|tow?lower|tow?upper|atof"
    r"|isw?(?:alpha|alnum|lower|upper|punct|space|print))\s*\(")


class Locale(unittest.TestCase):
    def test_no_call_follows_it(self):
        """In Turkish, the lower case of I is not i. base/ascii.h serves instead."""
        calls = [f"{path.relative_to(SOURCE)}: {call}" for path in SOURCE.rglob("*.[ch]")
                 if path.relative_to(SOURCE).parts[0] != "tui"
                 for call in FOLLOWS_LOCALE.findall(path.read_text(encoding="utf-8"))]
        self.assertEqual(calls, [])

    def test_the_readers_parse_no_number_by_it(self):
        """A comma may be the locale's decimal mark. kith_parse_double serves instead."""
        self.assertEqual([path.name for folder in ("io/read", "graph") for path in (SOURCE / folder).rglob("*.c")
                          if re.search(r"\bstrto(d|f|ld)\(", path.read_text(encoding="utf-8"))], [])
