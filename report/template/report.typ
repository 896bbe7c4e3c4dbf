// Sets the JSON that report/pdf.py passes in. Its strings are placed as text and never evaluated.
#let report = json(bytes(sys.inputs.report))

#let ink = rgb("#1f2933")
#let muted = rgb("#5b6773")
#let accent = rgb("#0b5a8a")
#let rule = rgb("#d5dbe1")
#let wash = rgb("#f1f5f8")

#set document(title: report.title)
#set text(font: "Roboto", size: 9.3pt, fill: ink, lang: report.language, hyphenate: false)
#set par(leading: 0.58em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 17mm, bottom: 20mm),
  footer: context {
    set text(size: 7.5pt, fill: muted)
    grid(
      columns: (1fr, auto, auto),
      stroke: (top: 0.4pt + rule),
      inset: (x, y) => (top: 5pt, left: if x > 0 { 16pt } else { 0pt }),
      report.footer,
      report.imprint,
      counter(page).display("1 / 1", both: true),
    )
  },
)
// Roboto's ν looks like its v.
#show "ν": set text(font: "Libertinus Serif", style: "italic", size: 1.2em)
// A model such as RA-N is not broken at its hyphen.
#show regex("\\b[A-Z]{1,4}-[A-Z]{1,3}\\b"): box
#set heading(numbering: "1")
#show heading: it => block(above: 22pt, below: 10pt, sticky: true, {
  set text(size: 13.5pt, weight: "medium", fill: accent)
  counter(heading).display() + h(8pt) + it.body
})

#let caption(words) = block(above: 15pt, below: 7pt, sticky: true, text(size: 10pt, weight: "bold", words))
#let small(words) = text(size: 8pt, fill: muted, words)
#let picture(svg, width) = image(bytes(svg), format: "svg", width: width)

// 'T_log' is set with a subscript, and 'Re^0.3' or 'R^(x − 1)' with a superscript.
#let symbolic(words) = {
  show ";  ": linebreak()
  show regex("_[\p{L}\d]+"): it => sub(typographic: false, size: 0.72em, it.text.slice(1))
  show regex("\^(\([^()]+\)|[-−]?[\p{L}\d]+([.,]\d+)?)"): it => super(
    typographic: false,
    size: 0.72em,
    it.text.slice(1).trim("(").trim(")"),
  )
  words
}

#let headlines(it) = {
  if it.lines.len() > 0 {
    block(above: 10pt, grid(
      columns: (34%, 1fr),
      inset: (y: 5.5pt, right: 6pt),
      stroke: (bottom: 0.4pt + rule),
      ..it.lines.map(line => (text(fill: muted, line.label), strong(line.value + " " + line.unit))).flatten(),
    ))
  }
  if it.tiles.len() > 0 {
    let tile(entry) = (
      text(size: 14pt, weight: "medium", fill: accent, entry.value) + h(3pt) + entry.unit,
      v(-5pt),
      small(entry.label),
    ).join()
    let narrow = it.tiles.all(entry => entry.value.len() < 13)
    let across = if narrow and it.tiles.len() in (4, 7, 8) { 4 } else { calc.min(it.tiles.len(), 3) }
    block(above: 10pt, breakable: false, grid(
      columns: (1fr,) * across,
      gutter: 5pt,
      ..it.tiles.map(entry => grid.cell(fill: wash, inset: 8pt, tile(entry))),
    ))
  }
}

#let notes(it) = block(above: 10pt, {
  set par(spacing: 6.5pt)
  for note in it.notes { par(text(size: 8.5pt, fill: muted, note)) }
})

#let warnings(it) = {
  caption(it.title)
  let (paper, edge) = if it.urgent { (rgb("#fff8e8"), rgb("#e69f00")) } else { (luma(247), muted) }
  block(width: 100%, fill: paper, stroke: (left: 2.5pt + edge), inset: 8pt, {
    set text(size: 8.5pt)
    set par(spacing: 8pt)
    for item in it.items { par(if item.where != "" { strong(item.where + ": ") } + item.message) }
  })
}

#let listing(it) = {
  if it.title != "" { caption(it.title) }
  block(breakable: not it.short, sticky: it.short and it.leads, {
    set text(size: it.size * 1pt)
    set par(leading: 0.45em)
    table(
      columns: it.widths.map(width => width * 1fr),
      align: (x, y) => (if it.words.at(x) { left } else { right }) + (if y == 0 { bottom } else { top }),
      inset: (x, y) => (left: it.indents.at(x) * 1em, right: 0.45em, y: if report.tight { 0.33em } else { 0.48em }),
      fill: (x, y) => if y == 0 { wash },
      stroke: (x, y) => (bottom: if y == 0 { 0.7pt + accent } else { 0.3pt + rule }),
      table.header(..it.headers.map(header => text(weight: "medium", header))),
      ..it.rows.flatten().map(cell => table.cell(breakable: false, cell)),
    )
    if it.note != "" { block(above: 6pt, small(it.note)) }
  })
}

#let charts(it) = block(above: 13pt, breakable: false, grid(
  columns: (1fr,) * it.across,
  column-gutter: 4pt,
  ..it.images.map(svg => picture(svg, 100%)),
))

#let drawing(it) = {
  let figure = align(center, picture(it.image, it.width * 1pt))
  let whole = heading(it.title) + figure
  if it.paper == "own" {
    page(width: it.width * 1pt + 36mm, height: auto, whole)
  } else if it.paper == "a4" and not it.turned {
    whole
  } else {
    page(paper: it.paper, flipped: it.turned, heading(it.title) + v(1fr) + figure + v(1.4fr))
  }
}

#let formula(it) = block(breakable: false, width: 100%, stroke: (left: 2pt + rule), inset: (left: 9pt, y: 2pt), {
  set par(spacing: 7.5pt)
  par(strong(it.title))
  par(text(size: 11pt, fill: accent, symbolic(it.expression)))
  if it.example != "" { par(symbolic(it.example)) }
  set text(size: 8.3pt, fill: muted)
  let entry(s) = (symbolic(s.symbol), s.meaning + if s.unit != "" { " [" + s.unit + "]" })
  if it.symbols.len() > 0 {
    block(above: 7.5pt, grid(columns: 2, column-gutter: 9pt, row-gutter: 5pt, ..it.symbols.map(entry).flatten()))
  }
})

#let formulas(it) = block(above: 10pt, grid(columns: (1fr, 1fr), gutter: 13pt, ..it.items.map(formula)))

#let room(it) = block(breakable: false, grid(
  columns: 1fr,
  rows: (8.5mm,) * it.lines,
  stroke: (bottom: 0.4pt + rule),
  ..([],) * it.lines,
))

#let settings(it) = {
  let tick = box(width: 5mm, height: 5mm, stroke: 0.9pt + ink, radius: 0.6mm)
  let cells(row) = (
    text(size: 11pt, weight: "medium", row.place),
    text(size: 8.3pt, row.part),
    text(size: 16pt, weight: "bold", row.value),
    text(size: 8.3pt, (row.meaning, row.flow).filter(words => words != "").join(linebreak())),
    ((tick,) * row.boxes).join(h(2.5pt)),
  )
  block(above: 9pt, below: 0pt, {
    set par(leading: 0.4em)
    table(
      columns: (21fr, 32fr, 18fr, 25fr, 18.5mm),
      align: (x, y) => horizon + if x in (2, 4) { right } else { left },
      inset: (x, y) => (left: if x == 3 { 7pt } else { 3pt }, right: if x == 4 { 0pt } else { 3pt }, y: 4pt),
      stroke: (x, y) => (bottom: if y == 0 { 0.7pt + accent } else { 0.3pt + rule }),
      table.header(table.cell(colspan: 5, fill: wash, text(size: 10pt, weight: "bold", it.title))),
      ..it.rows.map(cells).flatten().map(cell => table.cell(breakable: false, cell)),
    )
    if it.note != "" { block(above: 5pt, small(it.note)) }
  })
}

#let setters = (
  settings: settings,
  "break": it => {
    [#metadata(none)<first-end>]
    context if locate(<first-end>).page() == 1 { pagebreak(weak: true) }
  },
  room: room,
  headlines: headlines,
  notes: notes,
  warnings: warnings,
  table: listing,
  charts: charts,
  drawing: drawing,
  formulas: formulas,
)
#let place-all(blocks) = {
  // Polish rules would repeat a hyphen after a line break, and so garble an id such as cu-15x1.
  set text(lang: "en")
  for it in blocks { setters.at(it.type)(it) }
}

#block(below: 14pt, width: 100%, stroke: (bottom: 1.5pt + accent), inset: (bottom: 11pt), {
  set par(spacing: 10pt)
  par(text(size: 10.5pt, weight: "medium", fill: accent, report.kind))
  par(text(size: 21pt, weight: "medium", report.title))
})
#place-all(report.summary)

#if report.chapters.len() > 6 {
  caption(report.contents)
  block(breakable: false, text(size: 8.8pt, outline(title: none)))
}

#for chapter in report.chapters {
  if chapter.title != "" { heading(chapter.title) }
  place-all(chapter.blocks)
}
