package roster

import "fmt"

// New stands for a person who is not among the known ones.
const New = -1

// Match returns the place among known of each of people, or [New]. Namesakes
// whom nothing tells apart are matched in their order.
func Match(known, people []Person) ([]int, error) {
	m := matching{known: known, taken: map[int]bool{}, byName: map[string][]int{}, places: make([]int, len(people))}
	for i, k := range known {
		m.byName[k.key()] = append(m.byName[k.key()], i)
	}
	unsure := map[string][]Person{}
	for i, p := range people {
		if m.places[i] = m.take(m.byName[p.key()], p, same); m.places[i] == New {
			unsure[p.key()] = append(unsure[p.key()], p)
		}
	}
	for i, p := range people {
		if m.places[i] != New {
			continue
		}
		namesakes := m.byName[p.key()]
		if m.places[i] = m.take(namesakes, p, possible); m.places[i] == New {
			continue
		}
		// With an address on one side only, the order would give one person another's work.
		k, rivals := known[m.places[i]], len(unsure[p.key()]) > 1 || m.find(namesakes, p, possible) != New
		if rivals && k.Email+k.ID+p.Email+p.ID != "" {
			return nil, fmt.Errorf("line %d: there is more than one %.60q, and no way to tell which was invited before; "+
				"give the columns of the first roster, or list only the new people, with names that differ", p.Line, p.Name)
		}
	}
	m.followRenamed(people)
	return m.places, nil
}

// A likeness is what two people's addresses and numbers say.
type likeness int

const (
	different likeness = iota
	possible
	same
)

func compare(a, b Person) likeness {
	for _, pair := range [][2]string{{a.number(), b.number()}, {a.Email, b.Email}} {
		if pair[0] != "" && pair[0] == pair[1] {
			return same
		} else if pair[0] != "" && pair[1] != "" {
			return different
		}
	}
	return possible
}

type matching struct {
	known  []Person
	byName map[string][]int
	taken  map[int]bool
	places []int
}

func (m *matching) find(among []int, p Person, want likeness) int {
	for _, i := range among {
		if !m.taken[i] && compare(m.known[i], p) == want {
			return i
		}
	}
	return New
}

func (m *matching) take(among []int, p Person, want likeness) int {
	place := m.find(among, p, want)
	m.taken[place] = true
	return place
}

// followRenamed knows a person whose name was corrected by their number. An
// address will not do, since sisters may share a parent's.
func (m *matching) followRenamed(people []Person) {
	byID := map[string][]int{}
	for i, k := range m.known {
		byID[k.number()] = append(byID[k.number()], i)
	}
	for i, p := range people {
		if holders := byID[p.number()]; m.places[i] == New && p.ID != "" && len(holders) == 1 && shareWord(p, m.known[holders[0]]) {
			m.places[i] = m.take(holders, p, same)
		}
	}
}
