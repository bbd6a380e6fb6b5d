package forge

import (
	"math/rand/v2"
	"reflect"
	"slices"
)

// A forger changes certificates at random.
type forger struct {
	*rand.Rand
	donors map[reflect.Type][]*node // the parts of all subjects
	own    *node                    // the claim, problem or witness that is being changed
}

func donorsOf(subjects []*subject) map[reflect.Type][]*node {
	donors := map[reflect.Type][]*node{}
	for _, s := range subjects {
		for _, part := range s.start.parts() {
			for _, n := range part.find(everything) {
				donors[n.typ] = append(donors[n.typ], n)
			}
		}
	}
	return donors
}

func pick[T any](f *forger, choices ...T) T { return choices[f.IntN(len(choices))] }

// mutant returns the file with one to three changes. The problem changes only if varied is set, and keeps its shape.
func (f *forger) mutant(parent file, varied bool) file {
	child := parent.clone()
	for left := pick(f, 1, 1, 1, 2, 2, 3); left > 0; {
		switch lot := f.IntN(10); {
		case lot == 0:
			f.own = child.claim
		case lot <= 3 && varied:
			f.own = child.problem
		default:
			f.own = child.witness
		}
		site := f.site()
		if f.own == child.problem && (site == f.own || site.find(isShape) != nil) {
			continue
		}
		if f.change(site) {
			left--
		}
	}
	return child
}

// isShape knows the parts of a problem that an oracle relies on: sizes, cones, and the numbers that are stated as text.
func isShape(n *node) bool {
	return n.isIndex() && slices.Contains([]string{"vertices", "variables", "rows", "cols", "dimension", "count"}, n.key) ||
		slices.Contains([]string{"Cone", "ProgramProblem"}, n.typ.Name()) || n.key == "numbers" && !n.isIndex() ||
		n.isIndex() && slices.Contains([]string{"blocks", "constraints"}, n.key)
}

// site chooses among all nodes alike, or else by a walk from the top, so that a long list does not hide a lone key.
func (f *forger) site() *node {
	if f.IntN(2) == 0 {
		return pick(f, f.own.find(everything)...)
	}
	n := f.own
	for len(n.members) > 0 && f.IntN(6) > 0 {
		n = pick(f, n.members...)
	}
	return n
}

// change reports false if the change that it chose does not apply to n.
func (f *forger) change(n *node) bool {
	switch {
	case f.IntN(8) == 0:
		return f.splice(n)
	case n.isLeaf():
		return f.changeLeaf(n)
	case f.IntN(4) == 0:
		return f.changeTogether(n)
	case n.isObject():
		return f.changeKeys(n)
	case n.isList() || f.IntN(50) == 0: // a tuple of another length is only a matter for the decoder
		return f.changeList(n)
	}
	return f.swap(n)
}

// splice gives n the value of another node of its type: from the same certificate, or from any.
func (f *forger) splice(n *node) bool {
	donors := f.donors[n.typ]
	if f.IntN(3) == 0 {
		donors = f.own.find(func(d *node) bool { return d.typ == n.typ && d != n })
	}
	if len(donors) == 0 {
		return false
	}
	donor := pick(f, donors...)
	// A value under the same key is likelier to get far.
	for tries := 20; tries > 0 && donor.key != n.key; tries-- {
		donor = pick(f, donors...)
	}
	n.take(donor)
	return true
}

// changeKeys adds a key, moves a value to a key of the same type, or drops a key.
func (f *forger) changeKeys(n *node) bool {
	member := n.blank(f.IntN(n.typ.NumField()))
	at := slices.IndexFunc(n.members, func(m *node) bool { return m.key == member.key })
	if at >= 0 {
		if !member.optional && f.IntN(50) > 0 {
			return false
		}
		n.members = slices.Delete(n.members, at, at+1)
		return true
	}
	from := slices.IndexFunc(n.members, func(m *node) bool { return m.typ == member.typ && m.optional })
	switch {
	case from >= 0 && f.IntN(2) == 0:
		n.members[from].key = member.key
	case f.splice(member):
		n.members = append(n.members, member)
	default:
		return false
	}
	return true
}

func (f *forger) changeList(n *node) bool {
	lot := f.IntN(10)
	if n.isList() && (lot < 2 || len(n.members) == 0) {
		element := n.blank(0)
		if !f.splice(element) {
			return false
		}
		n.members = slices.Insert(n.members, f.IntN(len(n.members)+1), element)
		return true
	}
	if len(n.members) == 0 {
		return false
	}
	at := f.IntN(len(n.members))
	switch lot {
	case 2, 3:
		n.members = slices.Delete(n.members, at, at+1)
	case 4:
		n.members = n.members[:pick(f, 0, at)]
	case 5, 6:
		n.members = slices.Insert(n.members, pick(f, at, len(n.members)), n.members[at].clone())
	case 7:
		n.members[at].take(pick(f, n.members...))
	default:
		return f.swap(n)
	}
	return true
}

func (f *forger) swap(n *node) bool {
	if len(n.members) < 2 {
		return false
	}
	i, j := f.IntN(len(n.members)), f.IntN(len(n.members))
	if i == j || n.members[i].typ != n.members[j].typ {
		return false
	}
	n.members[i], n.members[j] = n.members[j], n.members[i]
	return true
}
