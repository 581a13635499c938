package diagram

import (
	"fmt"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/draw/story"
	"example.com/compc/compiler/internal/draw/svg"
)

// cardColumns bounds a line of a card.
const cardColumns = 28

// A run is the drawing of a story. Its cards stand in rows, and read like text.
type run struct {
	title string
	story *story.Story
	// size tells how large the whole plan is.
	size string
	// width bounds the SVG.
	width float64
}

func (r *run) Cut() string { return fmt.Sprintf("%s, of a plan with %s.", r.story.Heading, r.size) }

func (r *run) smaller() Drawing {
	cards := story.Shorten(r.story.Cards, max(leastCards, len(r.story.Cards)*9/10))
	return &run{r.title, &story.Story{Heading: r.story.Heading, Cards: cards}, r.size, r.width}
}

func (r *run) heading() []string { return []string{svg.Shorten(r.title, maxTitle), r.Cut()} }

// A card is one of a story, with its text in lines.
type card struct {
	Node
	action         string
	loop           *story.Loop
	above, beneath []string
}

func (r *run) cards() []card {
	cards := make([]card, len(r.story.Cards))
	for i, from := range r.story.Cards {
		c := card{action: from.Action, loop: from.Loop, above: wrap(from.Chores, cardColumns)}
		c.Node = Node{fmt.Sprint(from.Node), Request, Label{svg.Shorten(from.Title, cardColumns-4), svg.Shorten(from.By, cardColumns)}}
		switch from.Kind {
		case story.Gap:
			c.Key, c.Kind = fmt.Sprint("gap", i), Omitted
		case story.End:
			c.Kind = Success
		case story.Job:
		}
		for _, detour := range from.Detours {
			c.beneath = append(c.beneath, wrap(detour, cardColumns)...)
		}
		cards[i] = c
	}
	return cards
}

// rows breaks cards into rows. A loop starts a new one unless it fits in the rest, and always if
// loops must stand apart.
func rows(cards []card, perRow int, apart bool) [][]card {
	var all [][]card
	for len(cards) > 0 {
		length := 1
		for length < len(cards) && cards[length].loop == cards[0].loop {
			length++
		}
		last := len(all) - 1
		for i, c := range cards[:length] {
			if last < 0 || len(all[last]) == perRow || i == 0 && (apart || c.loop != nil && len(all[last])+length > perRow) {
				all = append(all, nil)
				last++
			}
			all[last] = append(all[last], c)
		}
		cards = cards[length:]
	}
	return all
}

// loopLabel returns what stands over the cards of a loop in a row, given the loop of the card before.
func loopLabel(loop, before *story.Loop) string {
	switch loop {
	case nil:
		return ""
	case before:
		return "continued"
	}
	return fmt.Sprintf("%d times", loop.Times)
}

// textRows yields the rows for a format that is laid out by another program, each with its label.
func (r *run) textRows(yield func(label string, row []card) bool) {
	const perRow = 5
	cards := r.cards()
	for i := range cards {
		cards[i].Key = fmt.Sprint(i) // A plan with memory can come to one node twice.
	}
	var before *story.Loop
	for _, row := range rows(cards, perRow, true) {
		if !yield(loopLabel(row[0].loop, before), row) {
			return
		}
		before = row[0].loop
	}
}

func (c card) allLines() []string { return slices.Concat(c.lines(), c.above, c.beneath) }

// DOT keeps each row on one rank.
func (r *run) DOT() []byte {
	out := append(dotOpening(r.heading()), "  graph [newrank=true];\n  start -> n0;\n"...)
	var before []card
	for label, row := range r.textRows {
		out = fmt.Appendf(out, "  subgraph cluster%s {\n    graph [label=%q, labeljust=l, style=rounded, peripheries=%d, rank=same];\n",
			row[0].Key, label, min(1, len(label)))
		for i, c := range row {
			out = dotNode(append(out, "  "...), c.Node, c.allLines())
			if i > 0 {
				out = fmt.Appendf(out, "    n%s -> n%s;\n", row[i-1].Key, c.Key)
			}
		}
		out = append(out, "  }\n"...)
		if before != nil {
			out = fmt.Appendf(out, "  n%s -> n%s [style=invis, weight=100];\n  n%s -> n%[2]s [constraint=false];\n", before[0].Key, row[0].Key, before[len(before)-1].Key)
		}
		before = row
	}
	return append(out, "}\n"...)
}

// Mermaid joins whole rows, since an arrow to a card from outside would undo its row's direction.
func (r *run) Mermaid() []byte {
	out := fmt.Appendf(nil, "flowchart TD\n  heading[%s]\n", mermaidString(r.heading()))
	before := "heading"
	for label, row := range r.textRows {
		name := "row" + row[0].Key
		out = fmt.Appendf(out, "  subgraph %s[\"%s \"]\n    direction LR\n", name, label)
		for i, c := range row {
			out = mermaidNode(append(out, "  "...), c.Node, c.allLines())
			if i > 0 {
				out = fmt.Appendf(out, "    n%s --> n%s\n", row[i-1].Key, c.Key)
			}
		}
		out = fmt.Appendf(out, "  end\n  %s --> %s\n", before, name)
		if label == "" {
			out = fmt.Appendf(out, "  style %s fill:none\n", name)
		}
		before = name
	}
	return mermaidEnding(out, []Kind{Request, Omitted, Success})
}

const indent = "\u00a0"

// wrap breaks text at its spaces, and indents the lines after the first.
func wrap(text string, columns int) []string {
	var lines []string
	for word := range strings.SplitSeq(text, " ") {
		word = svg.Shorten(word, columns-1)
		last := len(lines) - 1
		switch {
		case word == "":
		case last < 0:
			lines = append(lines, word)
		case svg.Columns(lines[last])+1+svg.Columns(word) <= columns, strings.HasPrefix(word, "×"):
			lines[last] += " " + word
		default:
			lines = append(lines, indent+word)
		}
	}
	return lines
}
