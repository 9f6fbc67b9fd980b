// The look of the report: page, headings, figures and tables.

// The run's numbers, tables and sentences.
#let r = json(bytes(sys.inputs.content))

#let article(title: "", short: "", subtitle: none, abstract: none, body) = {
  set document(title: title, date: none)
  set page(
    paper: "a4",
    margin: (x: 2.3cm, top: 2.6cm, bottom: 2.4cm),
    numbering: "1",
    header: context if here().page() > 1 { align(center, text(9pt, smallcaps(short))) },
  )
  set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.6em, spacing: 0.6em, first-line-indent: 1.2em)
  set heading(numbering: "1.1")
  show heading: set block(above: 1.5em, below: 0.8em)
  show heading.where(level: 1): set text(12pt)
  show heading.where(level: 2): set text(10.5pt)
  show math.equation.where(block: true): set block(spacing: 1em)
  show figure: set block(spacing: 1.4em)
  show figure.where(supplement: [Table]): set figure.caption(position: top)
  show figure.caption: it => block(width: 100%, align(left, text(9pt)[
    *#it.supplement #context it.counter.display(it.numbering).* #it.body
  ]))
  // Sentences that come from the results name the statistics in plain text.
  show "T_max": $T_max$
  show "F_max": $F_max$
  show "L²": $L^2$
  show "T_n": $T_n$
  show "'": "’"

  align(center, {
    set par(justify: false)
    v(1em)
    text(17pt, weight: "bold", title)
    v(0.8em)
    text(11pt, subtitle)
  })
  v(1em)
  pad(x: 1.3cm, text(9.5pt)[*Abstract.* #abstract])
  v(0.6em)
  body
}

// An equation under its number in the original.
#let numbered(number, body) = math.equation(block: true, numbering: _ => "(" + number + ")", body)

// Tables and figures that the original has keep its numbers; ours are R1, R2, ...
#let captioned(body, caption, number: none, notebook: none, supplement: "Table") = {
  assert(notebook != none, message: "Each figure and table names the notebook that made it.")
  figure(
    body,
    caption: [#caption #h(0.3em) #box(text(luma(70))[Notebook #raw(notebook).])],
    kind: supplement + if number == none { " of ours" },
    supplement: supplement,
    numbering: if number == none { n => "R" + str(n) } else { (..) => number },
  )
}

#let picture(file, width: 100%, ..rest) = {
  let drawn = image(sys.inputs.figures + "/" + file + ".pdf", width: width)
  captioned(drawn, supplement: "Figure", ..rest)
}

#let plain-table(data, size: 9pt) = {
  set text(size)
  set par(justify: false)
  table(
    columns: data.head.len(),
    align: data.numeric.map(numeric => if numeric { right } else { left }),
    stroke: none,
    inset: (x: 4.5pt, y: 2.8pt),
    table.hline(stroke: 0.8pt),
    table.header(..data.head),
    table.hline(stroke: 0.4pt),
    ..data.rows.flatten(),
    table.hline(stroke: 0.8pt),
  )
}

// The paper's layout for the given columns of sizes, with published rates in italics beneath ours.
#let rates-table(data, columns, lines) = {
  set text(8.5pt)
  set par(leading: 0.3em)
  let rate(ours, printed) = if printed == "" { ours } else [#ours \ #text(rgb("#005a8c"), emph(printed))]
  let names = ($omega$, $L^2_"nv"$, $L^2_"br"$, $L^2_"rp"$, $T_max$)
  table(
    columns: 1 + 5 * columns.len(),
    align: right,
    stroke: none,
    inset: (x, _) => (left: if calc.rem(x, 5) == 1 { 8pt } else { 2.5pt }, right: 2.5pt, y: 2.6pt),
    table.hline(stroke: 0.8pt),
    [],
    ..columns.map(at => table.cell(colspan: 5, align: center)[
      $bold(n)$ = #data.sizes.at(at)#data.ran_as.at(at)
    ]),
    $rho$,
    ..columns.map(_ => names).flatten(),
    ..for line in lines {
      if line.starts_block or line == lines.first() { (table.hline(stroke: 0.4pt), line.rho) } else { ([],) }
      for at in columns { line.ours.at(at).zip(line.printed.at(at)).map(pair => rate(..pair)) }
    },
    table.hline(stroke: 0.8pt),
  )
}
