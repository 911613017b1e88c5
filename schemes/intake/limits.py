"""How much may be read at once. Each limit is well above the whole PPF universe's needs."""

MB = 1024 * 1024

LARGEST_FILE = 300 * MB
#: An upload that unpacks to more than this is left to a worker.
LARGE_UPLOAD = MB // 2
#: What all the ZIPs and workbooks read together may unpack to.
LARGEST_EXPANSION = 2048 * MB
MOST_ZIP_MEMBERS = 50_000
DEEPEST_ZIP = 3
#: The size of an Excel sheet.
MOST_ROWS = 1_048_576
MOST_COLUMNS = 1000
#: A sheet whose headings run down the side is held in memory whole.
MOST_ROWS_DOWN_THE_SIDE = 100_000
MOST_COLUMNS_ACROSS = 16_384
#: Reading stops here, because a longer list helps nobody.
MOST_PROBLEMS = 500

#: For the process that reads one PDF. A scan of 400 pages takes a few minutes, and under 500 MB.
LONGEST_PDF_SECONDS = 30 * 60
MOST_PDF_MEMORY = 2048 * MB
#: The longest annual reports have about 400 pages.
MOST_PDF_PAGES = 1000
#: In the images of one page. A3 scanned at 600 dpi has 70 million.
MOST_PDF_PIXELS = 100_000_000
