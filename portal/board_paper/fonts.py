"""Whether the paper can print what people have typed, in Typst's own fonts or the server's."""

import typst

MISSING = "A box stands for a character that this server has no font for. The portal shows the text in full."
_TRIAL = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.characters"


def can_print(text: str) -> bool:
    """Typst prints a box and says nothing, except in PDF/A, which forbids one."""
    characters = " ".join(sorted(set(text)))
    try:
        typst.compile(_TRIAL, sys_inputs={"characters": characters}, pdf_standards="a-2b")
    except typst.TypstError:
        return False
    return True
