"""The terms in which a table is declared."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from functools import cached_property


class Kind(StrEnum):
    REFERENCE = auto()
    SCHEME = auto()
    TEXT = auto()
    DATE = auto()
    MONEY = auto()
    NUMBER = auto()
    WHOLE_NUMBER = auto()
    RATE = auto()
    YES_NO = auto()
    CHOICE = auto()
    COUNTRY = auto()
    CURRENCY = auto()
    SIC_CODE = auto()
    GRADE = auto()
    LEVY_YEAR = auto()
    OUTSIDE_SCORE = auto()


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    kind: Kind
    help: str
    required: bool = False
    aliases: tuple[str, ...] = ()
    #: Headings that mean this column only where no other heading does, such as "Company".
    loose_aliases: tuple[str, ...] = ()
    #: Each value of a choice, with its everyday spellings.
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: What a blank cell means.
    default: object = None
    may_be_negative: bool = True


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    columns: tuple[Column, ...]
    #: The columns that identify a row.
    key: tuple[str, ...]
    #: Words that point to this table in the name of a file or sheet.
    hints: tuple[str, ...]
    #: A row changes only the columns that its file has. In other tables a missing column is a blank one.
    is_partial: bool = False
    #: Columns of the entities table that may stand beside this table's own.
    entity_columns: tuple[Column, ...] = ()
    #: Read where a file has them, but offered in no template or form.
    extra_columns: tuple[Column, ...] = ()

    @cached_property
    def by_name(self) -> Mapping[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def defaults(self) -> Mapping[str, object]:
        return {column.name: column.default for column in self.columns}

    @cached_property
    def required(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.required)


def squash(words: str) -> str:
    """Words without their case, spaces or punctuation, for comparing."""
    return re.sub(r"[\W_]+", "", words.casefold().replace("&", "and"))
