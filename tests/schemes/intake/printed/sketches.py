"""Made-up statements, typed as text and handed over word by word, as a scan's would be."""

import re

from schemes.intake.printed import Cell, Page, Row, read_statements

INCOME = """
Profit and loss account
for the year ended 31 March 2025
                                              Note        2025        2024
                                                         £'000       £'000
Turnover                                         2       9,400       8,100
Cost of sales                                          (6,100)     (5,900)
Gross profit                                             3,300       2,200
Administrative expenses                                (2,450)     (2,610)
Other operating income                                      60           -
Operating profit/(loss)                          3         910       (410)
Interest receivable                                         15          12
Interest payable                                 6       (105)        (92)
Profit/(loss) on ordinary activities
before taxation                                            820       (490)
Tax on profit                                    7       (205)          70
Profit/(loss) for the year                                 615       (420)
"""
SHEET = """
Balance sheet
as at 31 March 2025
                                                       2025                2024
                                       Note      £'000     £'000     £'000     £'000
Fixed assets
Intangible assets                         8                  310                 350
Tangible assets                           9                4,200               4,050
                                                           4,510               4,400
Current assets
Stocks                                   10        720                 640
Debtors                                  11      1,830               1,510
Cash at bank and in hand                           455                  95
                                                 3,005               2,245
Creditors: amounts falling due
within one year                          12    (1,960)             (1,720)
Net current assets                                         1,045                 525
Total assets less current liabilities                      5,555               4,925
Creditors: amounts falling due after
more than one year                       13              (1,200)             (1,350)
Provisions for liabilities               14                (140)               (125)
Pension liability                        15                (800)               (550)
Net assets                                                 3,415               2,900
Capital and reserves
Called up share capital                  16                  500                 500
Profit and loss account                                    2,915               2,400
Shareholders' funds                                        3,415               2,900
"""
CHANGES = """
Statement of changes in equity
                                        Capital     Retained       Total
At 1 April 2023                             500        2,820       3,320
Loss for the year                             -        (420)       (420)
At 31 March 2024                            500        2,400       2,900
Profit for the year                           -          615         615
Dividends                                     -        (100)       (100)
At 31 March 2025                            500        2,915       3,415
"""
NOTES = """
Notes to the accounts
4. Staff costs
                                                          2025        2024
                                                         £'000       £'000
Wages and salaries                                       2,100       2,050
Social security costs                                      230         215
Pension costs                                              170         160
                                                         2,500       2,425
The average number of employees was:
                                                          2025        2024
                                                           No.         No.
Works                                                       61          63
Office                                                      14          13
                                                            75          76
12. Creditors: amounts falling due within one year
                                                          2025        2024
                                                         £'000       £'000
Trade creditors                                          1,140         990
Accruals                                                   820         730
                                                         1,960       1,720
"""
IFRS = """
Consolidated and company balance sheets
at 31 December 2025
                                                 Company               Group
                                             2025      2024       2025      2024
Note                                           $m        $m         $m        $m
      Non-current assets
9     Goodwill                                  -         -      120.5     120.5
9     Other intangible assets                   -         -       30.2      33.0
10    Right-of-use assets                       -         -       41.0      44.1
11    Investments                           200.0     200.0        5.3       5.1
                                            200.0     200.0      197.0     202.7
      Current assets
12    Trade and other receivables            11.0       9.0       88.4      79.9
      Cash and cash equivalents               2.0       1.0       24.6      18.2
                                             13.0      10.0      113.0      98.1
      Assets held for sale                      -         -       12.0         -
      Total assets                          213.0     210.0      322.0     300.8
      Current liabilities
      Trade payables                          3.0       2.0       51.5      47.3
      Lease liabilities                         -         -        6.5       6.1
                                              3.0       2.0       58.0      53.4
      Non-current liabilities
      Borrowings                             60.0      60.0       70.0      75.0
      Lease liabilities                         -         -       36.2      39.0
      Retirement benefit obligations            -         -       22.3      25.4
      Deferred tax liabilities                  -         -        4.1       3.9
                                             60.0      60.0      132.6     143.3
      Total liabilities                      63.0      62.0      190.6     196.7
      Equity
      Share capital                          50.0      50.0       50.0      50.0
      Retained earnings                     100.0      98.0       54.2      27.6
      Hybrid capital                            -         -       20.0      20.0
      Non-controlling interests                 -         -        7.2       6.5
      Total equity                          150.0     148.0      131.4     104.1
"""


def pages(*sketches, confidence=None):
    def row(line):
        words = re.finditer(r"\S+", line)
        return Row([Cell(word[0], word.start(), word.end(), confidence=confidence) for word in words])

    return [
        Page(number, [row(line) for line in sketch.splitlines() if line.strip()])
        for number, sketch in enumerate(sketches, 1)
    ]


def read(*sketches, confidence=None):
    return read_statements(pages(*sketches, confidence=confidence))


def values(year):
    return {name: figure.value for name, figure in year.figures.items()}


def changed(sketch, old, new):
    """Keeps the columns where they are."""
    assert old in sketch
    width = max(len(old), len(new))
    if new[:1].isalpha():
        return sketch.replace(old.ljust(width), new.ljust(width), 1)
    return sketch.replace(old.rjust(width), new.rjust(width), 1)
