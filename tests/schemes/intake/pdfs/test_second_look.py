"""How readings of one place are weighed, with recognition played by a stand-in."""

import pytest

from schemes.intake.pdfs.layout import halves, without_folio
from schemes.intake.pdfs.second_look import is_borne_out, read_again
from schemes.intake.pdfs.tidying import tidied, tidied_lines
from schemes.intake.printed import Box, Cell
from schemes.intake.printed.sums import CONFIRMED, SURE


def word(text, left=0.7, top=0.5, width=0.05):
    return Cell(text, left, left + width, Box(left, top, left + width, top + 0.01), 0.8)


class Readings:
    def __init__(self, second, *closer):
        self._second, self._closer = second, iter(closer)

    def words(self, way):
        return [[word(self._second)]]

    def look(self, box, way):
        return next(self._closer), 0.9


def settled(first, *later):
    ((cell,),) = read_again(Readings(*later), [[word(first)]])
    return cell


def test_a_figure_read_twice_alike_is_confirmed():
    assert settled("1,552", "1,552").confidence == CONFIRMED


def test_closer_looks_outvote_one_misreading():
    cell = settled("1,652", "1,552", "1,552", "1,552", "1,552")
    assert (cell.text, cell.confidence) == ("1,552", SURE)


def test_one_closer_look_that_differs_is_enough_to_unsettle_a_figure_no_sum_proves():
    assert is_borne_out(Readings("", "41", "41.", "41"), word("41"))
    assert not is_borne_out(Readings("", "4", "41", "4"), word("4"))


def test_readings_that_stay_divided_are_not_sure():
    assert settled("1,652", "1,552", "1,652", "1,552", "1,552").confidence < SURE


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("£7000", "£000"),
        ("£°000", "£000"),
        ("§52", "552"),
        ("{1.204).", "(1,204)"),
        ("12.5", "12.5"),
        ("ple.", "plc."),
    ],
)
def test_usual_misreadings_are_put_right(read, printed):
    assert tidied(read) == printed


@pytest.mark.parametrize(("unit", "figure"), [("£000", "515,359"), ("$000", "$15,359")])
def test_a_dollar_sign_is_a_five_only_in_a_table_of_pounds(unit, figure):
    assert tidied_lines([[word(unit, top=0.2)], [word("$15,359")]])[1][0].text == figure


def test_the_number_of_the_page_is_not_its_last_figure():
    lines = [[word("312", top=0.6)], [word("15", top=0.615)], [word("15", top=0.95)]]
    assert without_folio(lines) == lines[:2]
    assert without_folio(lines[:2]) == lines[:2]


def test_a_page_in_two_columns_is_parted_at_its_gutter():
    line = [word("Wages", 0.1), word("12", 0.4), word("Loans", 0.52), word("34", 0.85)]
    assert halves([line] * 8) == [[line[:2]] * 8, [line[2:]] * 8]
