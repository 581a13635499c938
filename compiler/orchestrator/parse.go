package orchestrator

import (
	"fmt"
	"slices"
)

// Parse reads an orchestrator file in UTF-8 or UTF-16, and ignores fields that it does not know.
// Every index of the result is in range. An error names the line, the column and the cause.
func Parse(data []byte) (*Orchestrator, error) {
	text, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	d, err := newDocument(text)
	if err != nil {
		return nil, err
	}
	p := &parser{document: d, node: -1}
	o := p.orchestrator()
	if p.err != nil {
		return nil, p.err
	}
	return o, nil
}

// absent is the offset of a field that is not there.
const absent = -1

// A parser keeps the first error, and its methods accept absent offsets, so callers check once.
type parser struct {
	*document
	err error
	// node is the index of the node being read, or -1, and count is how many there are.
	node, count int
	// memory is nil in a file of the first version, to which the fields about it are unknown.
	memory map[string]string
}

func (p *parser) fail(at int, format string, args ...any) {
	if p.err != nil {
		return
	}
	if p.node >= 0 {
		format = fmt.Sprintf("node %d: %s", p.node, format)
	}
	p.err = errorAt(p.text, at, format, args...)
}

// fields sets offsets[i] to that of the object's value for keys[i].
func (p *parser) fields(object int, keys []string, offsets ...*int) {
	for _, offset := range offsets {
		*offset = absent
	}
	for m := range p.members(object) {
		if i := slices.Index(keys, m.key); i >= 0 {
			if *offsets[i] != absent {
				p.fail(m.at, "%q appears twice", m.key)
			}
			*offsets[i] = m.value
		}
	}
}

// require reports whether a field is there and starts with the given character.
func (p *parser) require(object, at int, key string, first byte, kind string) bool {
	switch {
	case at == absent:
		p.fail(object, "%q is missing", key)
	case p.text[at] != first:
		p.fail(at, "%q must be %s, but is %s", key, kind, p.describe(at))
	}
	return p.err == nil
}

func (p *parser) name(object, at int, key string) string {
	if !p.require(object, at, key, '"', "a string") {
		return ""
	}
	name, _ := p.string(at)
	return name
}

// filledName is for a request's names, since no service could tell what an empty one asks.
func (p *parser) filledName(object, at int, key string) string {
	name := p.name(object, at, key)
	if name == "" && p.err == nil {
		p.fail(at, "%q is empty", key)
	}
	return name
}

func (p *parser) index(at int, key string) int {
	n, ok := p.integer(at)
	if !ok || n < 0 || n >= p.count {
		p.fail(at, "%s must be the index of a node, from 0 to %d, but is %s", quote(key), p.count-1, p.describe(at))
	}
	return n
}

func (p *parser) orchestrator() *Orchestrator {
	root := p.skipBlanks(0)
	var format, version, task, start, proven, nodes int
	p.fields(root, []string{"format", "version", "task", "start", "proven_optimal", "nodes"},
		&format, &version, &task, &start, &proven, &nodes)
	if p.header(root, format, version) == memoryVersion {
		p.readMemory(root)
	}

	o := &Orchestrator{Task: p.name(root, task, "task"), Memory: p.memory}
	if proven != absent && p.text[proven] != 't' {
		o.Unproven = p.require(root, proven, "proven_optimal", 'f', "true or false")
	}
	if !p.require(root, nodes, "nodes", '[', "a list") {
		return nil
	}
	offsets := slices.Collect(p.elements(nodes))
	p.count = len(offsets)
	switch {
	case p.count == 0:
		p.fail(nodes, `"nodes" is empty`)
	case start == absent:
		p.fail(root, `"start" is missing`)
	default:
		o.Start = p.index(start, "start")
	}
	o.Nodes = make([]Node, p.count)
	for p.node = 0; p.node < p.count && p.err == nil; p.node++ {
		o.Nodes[p.node] = p.readNode(offsets[p.node])
	}
	if p.err == nil && p.memory != nil {
		p.refuseMemoryLoop(o, offsets)
	}
	return o
}

// header returns the version. It is checked first, since the rest of a foreign or newer file may
// mean anything.
func (p *parser) header(root, format, version int) int {
	if format == absent {
		p.fail(root, `this is not an orchestrator file: it lacks "format": %q`, formatName)
	} else if name, _ := p.string(format); name != formatName {
		p.fail(format, `this is not an orchestrator file: its "format" is %s, not %q`, p.describe(format), formatName)
	}
	if version == absent {
		p.fail(root, `"version" is missing`)
		return 0
	}
	n, ok := p.integer(version)
	if ok && n > memoryVersion {
		p.fail(version, "the file has version %d, which is newer than version %d that this program reads; upgrade it, or build the file again", n, memoryVersion)
	} else if n < plainVersion {
		p.fail(version, `"version" must be %d or %d, but is %s`, plainVersion, memoryVersion, p.describe(version))
	}
	return n
}

func (p *parser) readNode(at int) Node {
	if p.text[at] != '{' {
		p.fail(at, "it must be an object, but is %s", p.describe(at))
		return Node{}
	}
	if node, ok := p.readMemoryNode(at); ok {
		return node
	}
	var service, action, next, end int
	p.fields(at, []string{"service", "action", "next", "end"}, &service, &action, &next, &end)
	asks := service != absent || action != absent || next != absent
	switch {
	case asks && end != absent:
		p.fail(at, `it both ends and asks: it takes either "end", or "service", "action" and "next"`)
	case asks:
		return Node{Service: p.filledName(at, service, "service"), Action: p.filledName(at, action, "action"), Next: p.readNext(at, next)}
	case end == absent:
		p.fail(at, `it neither ends nor asks: it takes either "end", or "service", "action" and "next"`)
	default:
		how, _ := p.string(end)
		if how != Success && how != Failure {
			p.fail(end, `"end" must be %q or %q, but is %s`, Success, Failure, p.describe(end))
		}
		return Node{End: how}
	}
	return Node{}
}

func (p *parser) readNext(node, at int) map[string]int {
	if !p.require(node, at, "next", '{', "an object") {
		return nil
	}
	next := map[string]int{}
	for m := range p.members(at) {
		if _, twice := next[m.key]; twice {
			p.fail(m.at, `"next" lists the state %s twice`, quote(m.key))
		}
		next[m.key] = p.index(m.value, m.key)
	}
	return next
}
