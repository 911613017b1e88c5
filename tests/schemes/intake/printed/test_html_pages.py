from defusedxml.ElementTree import fromstring

from schemes.intake.printed import pages_from_html


def laid_out(body, style=""):
    return pages_from_html(fromstring(f"<html><head><style>{style}</style></head><body>{body}</body></html>"))


def texts(pages):
    return [[[cell.text for cell in row.cells] for row in page.rows] for page in pages]


def test_a_cell_after_a_colspan_stands_in_its_column():
    rows = "<tr><td>Stocks</td><td>4</td><td>120</td></tr><tr><td colspan='2'>Cash</td><td>75</td></tr>"
    stocks, cash = laid_out(f"<table>{rows}</table>")[0].rows
    assert stocks.cells[-1].right == cash.cells[-1].right


def test_positioned_text_is_put_in_rows_by_its_place():
    places = [(40, 300, "75"), (20, 10, "Stocks"), (41, 10, "Cash"), (20, 300, "120")]
    body = "".join(
        f"<div class='at' style='top:{top}pt;left:{left}pt'>{text}</div>" for top, left, text in places
    )
    assert texts(laid_out(body, ".at {position: absolute}")) == [[["Stocks", "120"], ["Cash", "75"]]]


def test_hidden_text_is_skipped():
    body = "<p style='display:none'>a</p><p class='off'>b</p><p>Bal<span>ance</span><sup>1</sup></p>"
    assert texts(laid_out(body, ".off {display: none} @media print { p {display: none} }")) == [[["Balance"]]]


def test_a_page_break_starts_a_page():
    assert texts(laid_out("<p>a</p><p style='page-break-before: always'>b</p>")) == [[["a"]], [["b"]]]


def test_endless_nesting_and_spans_are_cut_short():
    deep = "<table><tr><td>" * 3000 + "x" + "</td></tr></table>" * 3000
    wide = "<table><tr><td colspan='99999999' rowspan='99999999'>y</td></tr></table>"
    assert texts(laid_out(deep + wide)) == [[["y"]]]
