// The look of the report. Its words come from the notebooks, through replication/render/.

#let article(title, body) = {
  set document(title: title, date: none)
  set page(paper: "a4", margin: (x: 2.2cm, top: 2cm, bottom: 2.1cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.58em, spacing: 0.58em, first-line-indent: 1.2em)
  set heading(numbering: "1")
  show heading: set block(above: 1.3em, below: 0.7em)
  show heading: set text(10.5pt)
  show heading.where(level: 1): set text(12pt)
  show math.equation.where(block: true): set block(spacing: 0.9em)
  set list(indent: 1em)
  set enum(indent: 1em)
  show list: set block(spacing: 0.8em)
  show enum: set block(spacing: 0.8em)
  show figure: set block(spacing: 1.2em)
  show figure.where(supplement: [Table]): set figure.caption(position: top)
  show figure.caption: it => block(width: 100%, align(left, text(9pt)[
    *#it.supplement #context it.counter.display(it.numbering).* #it.body
  ]))
  show "'": "’"
  show "L²": $L^2$
  show "χ²": $chi^2$
  show "t₄": $t_4$
  show regex("(Tables?|Figures?|Section|Theorem) [RS]?\\d"): it => it.text.replace(" ", "\u{a0}")
  // Computed sentences are plain text, whose symbols should still look like the formulas'.
  show regex("\\b[npqzNρωσ] = "): it => [#emph(it.text.first())~=~]

  align(center, par(justify: false, text(17pt, weight: "bold", title)))
  body
}

#let byline(body) = align(center, block(above: 1.2em, width: 85%, {
  set par(justify: false, first-line-indent: 0pt)
  body
}))

#let abstract(body) = pad(x: 1.2cm, y: 0.8em, text(9.5pt)[*Abstract.* #body])

#let section(number, level, notebook, title) = [
  #heading(level: level, numbering: (..) => number, title)#if notebook != none { label(notebook) }
]

#let subheading(level: 2, title) = {
  show heading: set block(above: 1em, below: 0.6em)
  show heading: set text(10.5pt, weight: "regular", style: "italic")
  heading(level: level, numbering: none, title)
}

#let supplement(title) = {
  pagebreak(weak: true)
  heading(numbering: none, title)
}

// The words name the authors and the year, so the citation itself prints nothing.
#let cited(key, words) = [#link(<references>, words)#cite(label(key), form: none)]

// A link's own words, and then the number of what it leads to.
#let refer(name, words) = [#words (#ref(label(name)))]

// An equation keeps its number in the original, if it has one there.
#let equation(number, body) = math.equation(
  block: true,
  numbering: if number != none { _ => number },
  body.body,
)

// Tables and figures that the original has keep its numbers; ours are R1, R2, ...
// None floats, so that each stays in its section.
#let captioned(kind, body, caption, name: none, number: none, breaks: false) = [
  #show figure: set block(breakable: breaks)
  #figure(
    body,
    caption: caption,
    kind: if number == none { kind + " of ours" } else { kind },
    supplement: kind,
    numbering: if number == none { n => "R" + str(n) } else { (..) => number },
  )#if name != none { label(name) }
]

#let rule = table.hline(stroke: 0.4pt)

#let grid-of(columns, head, body) = {
  let (is-wide, is-rates) = (columns > 10, columns == 16)
  set text(if is-wide { 8.5pt } else { 9pt })
  set par(justify: false, leading: if is-wide { 0.35em } else { 0.45em })
  show emph: set text(fill: luma(30%)) if is-rates
  table(
    // In Tables 1 to 3, each ω stands apart from the rates before it.
    columns: if is-rates { (auto, ..(1.5fr, 1fr, 1fr, 1fr, 1fr) * 3) } else { columns },
    stroke: none,
    align: top,
    inset: if is-wide { (x: if is-rates { 2.5pt } else { 4.5pt }, y: 3.6pt) } else { (x: 6pt, y: 3pt) },
    table.hline(stroke: 0.8pt),
    table.header(..head),
    rule,
    ..body,
    table.hline(stroke: 0.8pt),
  )
}

#let references = {
  show bibliography: set text(8.5pt)
  show "?.": "?" // Typst adds a full stop even to a title that is a question.
  [#heading(numbering: none)[References]<references>]
  bibliography("references.bib", title: none, style: "apa")
}
