// Package roster reads a list of people, as typed or as spreadsheets save it.
package roster

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"forthbay/config"
)

// These are far above any class, and bound the work of guessing and matching.
const (
	maxSize = 2 << 20
	maxRows = 5000
)

// A Person is a row of a roster.
type Person struct {
	Name string `json:"name"`
	// Email and ID tell two people of one name apart. Either may be empty.
	Email string `json:"email,omitempty"`
	ID    string `json:"id,omitempty"`
	Line  int    `json:"-"`
}

// A Roster is the people in a file.
type Roster struct {
	People []Person
	// Notes say what was guessed or passed over.
	Notes []string
}

func (r *Roster) note(format string, a ...any) { r.Notes = append(r.Notes, fmt.Sprintf(format, a...)) }

// Read reads a roster, in the named encoding or, if that is empty, in the only
// one that makes sense. Where the file can be read in two ways, it fails.
func Read(file []byte, encoding string) (*Roster, error) {
	if len(file) > maxSize {
		return nil, fmt.Errorf("it is larger than %v", config.Size(maxSize))
	}
	r := &Roster{}
	text, err := r.decode(file, encoding)
	if err != nil {
		return nil, err
	}
	t, err := r.findTable(text)
	if err != nil {
		return nil, err
	}
	if len(t.rows) > maxRows {
		return nil, fmt.Errorf("it has more than %d rows; split it", maxRows)
	}
	for _, row := range t.rows {
		if err := r.addRow(t, row); err != nil {
			return nil, fmt.Errorf("line %d: %w", row.line, err)
		}
	}
	if len(r.People) == 0 {
		return nil, errors.New("it has no names; give one name on each line, or CSV with a column `name`")
	}
	r.tidy()
	return r, nil
}

func (r *Roster) addRow(t *table, row row) error {
	p := Person{Name: t.nameIn(row), Email: asMark(strings.ToLower(row.cell(t.email))), ID: asMark(row.cell(t.id)), Line: row.line}
	commentedOut := slices.Contains(t.names, 0) && hashWord().MatchString(row.cell(0))
	switch lone := row.filled() == 1; {
	case t.isHeader(row):
		return nil
	case commentedOut, isTotal(row.first()), lone && t.width > 1 && isTitle(row.first()):
		r.note("line %d is no name, and was passed over: %.60q", row.line, row.first())
		return nil
	case lone && t.width == 1 && isTitle(p.Name) && !t.hasOnlyTitles():
		return nameOrTitle(p.Name)
	case len(row.cells) > t.width:
		return fmt.Errorf("it has %d columns where the others have %d; a name that holds the separator needs quotes", len(row.cells), t.width)
	case p.Name == "":
		return fmt.Errorf("it has no name beside %.60q; fill that in, or remove the line", row.first())
	}
	if address := namedAddress().FindStringSubmatch(p.Name); address != nil {
		p.Name, p.Email = address[1], strings.ToLower(address[2])
	}
	r.People = append(r.People, p)
	return checkName(p.Name)
}

// tidy removes what only numbers the rows, and then the rows that repeat a person.
func (r *Roster) tidy() {
	numbered, bulleted := true, true
	for i, p := range r.People {
		numbered = numbered && strings.TrimLeft(p.ID, "0") == fmt.Sprint(i+1)
		bulleted = bulleted && bullet().MatchString(p.Name)
	}
	first := map[Person]int{}
	for i := range r.People {
		p := &r.People[i]
		if numbered {
			p.ID = "" // the next roster may count in another order
		}
		if bulleted {
			p.Name = bullet().ReplaceAllString(p.Name, "$1")
		}
	}
	r.People = slices.DeleteFunc(r.People, func(p Person) bool {
		same := Person{Name: p.key(), Email: p.Email, ID: p.number()}
		line, repeated := first[same]
		if repeated = repeated && p.Email+p.ID != ""; repeated {
			r.note("line %d repeats line %d, and was passed over", p.Line, line)
		} else {
			first[same] = p.Line
		}
		return repeated
	})
}
