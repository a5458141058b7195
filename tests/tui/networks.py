"""Small networks for the screen's tests."""

import csv
import io
import itertools

HOSTILE = ["<script>x</script>", "=1+1", 'a,"b"', "'; drop table x; --", "red\x1b[31mtext",
           "bell\x07\x1b]0;title\x07", "%s%n%d", "flip\u202eped"]
FOREIGN = ["東京", "京都大学附属図書館", "서울특별시", "Côte d'Ivoire", "Ελλάδα", "x" * 300,
           "長い名前" * 40, "a very long name " * 12 + "end"]
LETTERS = ["Ann", "Bob", "Cy", "Di", "Eve", "Flo Ray", "Gus", "Hal"]


def table(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def two_cliques(names):
    """Each half of the names fully linked, and one link between the halves."""
    half = len(names) // 2
    links = [*itertools.combinations(names[:half], 2), *itertools.combinations(names[half:], 2),
             (names[half - 1], names[half])]
    return table([("source", "target"), *links])


TOWNS = {"Riga": ["Ann", "Bob", "Cy", "Di", "Ed", "Fay"],
         "Oslo": ["Gus", "Hal", "Ida", "Jo Ray", "Kim"],
         "Lima": ["Lee", "Max", "Nia", "Oz"]}


def three_towns():
    """The links and the node table of three cliques in a row, and of Zed, who has no link."""
    links = [pair for names in TOWNS.values() for pair in itertools.combinations(names, 2)]
    people = [(name, town) for town, names in TOWNS.items() for name in names] + [("Zed", "")]
    return (table([("source", "target"), *links, ("Fay", "Gus"), ("Kim", "Lee")]),
            table([("id", "town", "age"),
                   *((name, town, 20 + place % 3 * 5) for place, (name, town) in enumerate(people))]))
