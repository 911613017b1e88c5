// The board paper's layout. Its words come from paper.py as JSON, and are only ever shown as strings.

#let paper = json(bytes(sys.inputs.paper))
#let front = paper.front

#let (ink, muted, rule, brand) = ("#1b2a32", "#53636c", "#cfd6d8", "#1d5c63").map(rgb)
// Ink and tint, as on the pages.
#let tones = (
  "low": (rgb("#1f6146"), rgb("#e0f0e6")),
  "moderate": (rgb("#33506b"), rgb("#e8eef4")),
  "raised": (rgb("#7a4b00"), rgb("#fcefd2")),
  "high": (rgb("#9c2a22"), rgb("#f9e0dc")),
  "doubtful": (rgb("#7a4b00"), rgb("#ecebe6")),
  "": (ink, rgb("#f5f5f1")),
)

#set document(title: "Board paper: " + front.scheme)
#set text(font: "Libertinus Serif", size: 10.5pt, fill: ink, lang: "en", region: "gb")
#set par(leading: 0.5em, spacing: 0.75em)
#set list(spacing: 0.55em)
#set page(paper: "a4", margin: (x: 18mm, top: 16mm, bottom: 20mm), footer: context {
  set text(8.5pt, muted)
  let name = if here().page() > 1 { front.scheme }
  if sys.inputs.missing != "" { block(below: 0.5em, strong(sys.inputs.missing)) }
  grid(columns: (1fr, auto), gutter: 1em, name, counter(page).display("1 of 1", both: true))
})
#show heading.where(level: 1): set text(13.5pt, brand)
#show heading.where(level: 1): set block(above: 1.25em, below: 0.6em)
#show heading.where(level: 2): set text(11pt)
#show heading.where(level: 2): set block(above: 1.2em, below: 0.6em)

#let note(words) = block(sticky: true, text(9pt, muted, words))

#let cells(headings, widths, rows) = {
  let size = if headings.len() > 5 { 8.5pt } else { 9.5pt }
  set text(size)
  set par(leading: 0.4em)
  table(
    columns: widths.map(each => each * 1fr),
    inset: 4pt,
    stroke: (_, y) => (bottom: if y == 0 { 0.7pt + ink } else { 0.4pt + rule }),
    table.header(..headings.map(strong)),
    ..rows.flatten().map(each => {
      let (colour, tint) = tones.at(each.tone)
      let body = if each.tone == "" { each.text } else { text(colour, weight: "bold", each.text) }
      let notes = each.notes.join("\n")
      table.cell(
        fill: if each.tone != "" { tint },
        // A row that is kept whole must fit on a page.
        breakable: (each.text, ..each.notes).any(words => words.len() > 300 or words.contains("\n")),
        if notes == none { body } else { body + text(size - 1pt, "\n" + notes) },
      )
    }),
  )
}

#let entry(name, lines) = {
  block(sticky: true, above: 1em, below: 0.55em, strong(name))
  list(..lines.map(each => {
    if each.tag != "" { text(tones.at(each.tone).first(), weight: "bold", each.tag + ". ") }
    each.text
  }))
}

// Band 1 is at the top, so a falling line is a weaker company, as on the pages.
#let tall = 24mm
#let level(band) = tall * (band - 0.5) / 10
#let panel(each) = box(width: 100%, height: tall, {
  for (index, tone) in each.tones.enumerate() {
    place(dy: level(index + 0.5), rect(width: 100%, height: tall / 10 + 0.2pt, fill: tones.at(tone).last()))
  }
  let points = each.bands.enumerate().map(((index, band)) => {
    if band != none { (100% * (index + 0.5) / each.bands.len(), level(band)) }
  })
  for (start, end) in points.windows(2) {
    if start != none and end != none { place(line(start: start, end: end, stroke: 1.1pt + ink)) }
  }
  for (x, y) in points.filter(point => point != none) {
    place(dx: x - 1.3pt, dy: y - 1.3pt, circle(radius: 1.3pt, fill: ink))
  }
})

#let chart(panels) = {
  set text(8.5pt)
  set par(leading: 0.35em)
  let scale = box(height: tall, width: 100%, {
    place(top + right)[Better 1]
    place(bottom + right)[Worse 10]
  })
  grid(
    columns: (13mm,) + panels.map(_ => 1fr),
    column-gutter: 3mm,
    row-gutter: 1.5mm,
    [], ..panels.map(each => align(bottom, strong(each.name) + "\n" + each.label)),
    scale, ..panels.map(each => figure(panel(each), alt: "Band by month, ending at: " + each.label)),
    [], ..panels.map(each => text(muted, each.from + h(1fr) + each.to)),
  )
}

#let first-page = {
  text(10pt, brand, weight: "bold", tracking: 0.06em)[BOARD PAPER]
  block(above: 0.7em, below: 0.8em, text(20pt, weight: "bold", front.scheme))
  text(muted, front.dates)

  [= Conclusion]
  let (colour, tint) = tones.at(front.verdict.tone)
  block(width: 100%, inset: 8pt, fill: tint, stroke: (left: 2.5pt + colour), {
    text(12pt, colour, weight: "bold", front.verdict.text)
  })
  list(..front.summary, front.funding)

  [= Decisions needed]
  list(..front.needed.enumerate().map(((index, words)) => {
    words
    if index == 0 and front.breaches != () { list(marker: [--], ..front.breaches) }
  }))

  if front.companies != () {
    [= Risk band over the year]
    chart(front.chart)
    [= Employers and guarantors]
    cells(("Company", "Role", "Members", "Insolvency within a year", "Direction"), (3.3, 1.8, 1.7, 3, 1.6), front.companies)
    front.others.map(note).join()
  }
  block(above: 1.2em, text(8.5pt, muted, front.notice))
}

// Long names can make it too tall, and it then shrinks to fit.
#layout(size => {
  let body = block(width: size.width, first-page)
  let ratio = size.height / measure(body).height
  if ratio < 1 { scale(ratio * 99%, origin: top + left, reflow: true, body) } else { body }
})
#pagebreak()

#for each in paper.blocks {
  if each.kind == "heading" { heading(each.text) }
  else if each.kind == "subheading" { heading(level: 2, each.text) }
  else if each.kind == "note" { note(each.text) }
  else if each.kind == "warning" { block(sticky: true, text(tones.raised.first(), weight: "bold", each.text)) }
  else if each.kind == "small" { block(text(9pt, each.text)) }
  else if each.kind == "table" { cells(each.headings, each.widths, each.rows) }
  else if each.kind == "entry" { entry(each.name, each.lines) }
  else { par(each.text) }
}

= The trustees' comment
#if paper.comment != "" { par(paper.comment) } else {
  block(breakable: false, for _ in range(5) { block(above: 0pt, below: 0pt, width: 100%, height: 8mm, stroke: (bottom: 0.4pt + muted)) })
}

#block(above: 2em, breakable: false, text(8.5pt, muted, [*Basis.* #paper.basis]))
