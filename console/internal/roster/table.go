package roster

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxAbove is how many rows may stand above the header.
const maxAbove = 20

var separators = []rune{'\t', ';', ',', '|'}

// A table is the rows of people, and what their columns are.
type table struct {
	rows      []row
	header    row
	width     int
	names     []int // one column, or the first and the last name
	email, id int
}

func (t *table) isHeader(r row) bool { return slices.Equal(r.cells, t.header.cells) }

// hasOnlyTitles is for names such as "Group 1" and "Group 2".
func (t *table) hasOnlyTitles() bool {
	return len(t.rows) > 1 && !slices.ContainsFunc(t.rows, func(r row) bool { return !isTitle(r.first()) })
}

var eastAsian = lazy(`^[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul} ]+$`)

func (t *table) nameIn(r row) string {
	var parts []string
	for _, column := range t.names {
		parts = append(parts, r.cell(column))
	}
	if eastAsian().MatchString(strings.Join(parts, " ")) && t.header.cells != nil {
		slices.Reverse(parts) // the family name comes first
	}
	return strings.TrimSpace(strings.Join(parts, " "))
}

// findTable takes the separator that gives the best header, if any gives one.
func (r *Roster) findTable(text string) (*table, error) {
	var best struct {
		rows      []row
		at, score int
		err       error
	}
	for _, separator := range append([]rune{wholeLines}, separators...) {
		rows, err := split(text, separator)
		for at, row := range rows[:min(len(rows), maxAbove)] {
			score := headerScore(row)
			// A whole line must not pass for one heading where it is several.
			finer := score == best.score && score > 0 && len(row.cells) > len(best.rows[best.at].cells)
			if score > best.score || finer || score > 0 && score == best.score && best.err != nil && err == nil {
				best.rows, best.at, best.score, best.err = rows, at, score, err
			}
		}
	}
	switch {
	case best.score == 0:
		return r.withoutHeader(text)
	case best.err != nil:
		return nil, best.err
	}
	t := &table{header: best.rows[best.at], rows: best.rows[best.at+1:]}
	t.width = len(t.header.cells)
	if err := r.passOver(best.rows[:best.at], t); err != nil {
		return nil, err
	}
	if t.width == 1 {
		t.trimPadding()
	} else if most(t.rows, func(r row) bool { return len(r.cells) > t.width }) && t.rowsAgree() {
		t.width = len(t.rows[0].cells) // the last columns have no heading
	}
	if err := t.readHeader(); err != nil {
		return nil, err
	}
	if len(t.names) == 1 && t.width > 1 && !slices.Contains([]meaning{fullName, aPerson}, meaningsOf(t.header)[t.names[0]]) {
		r.note("the names were taken from column %d (%.40q)", t.names[0]+1, t.header.cells[t.names[0]])
	}
	return t, nil
}

// rowsAgree reports whether the cells beyond the header are further columns, and
// not the end of rows that an unquoted separator has shifted.
func (t *table) rowsAgree() bool {
	for column, m := range meaningsOf(t.header) {
		if (m == email || m == number) && columnKind(t.rows, column) == wordsCell {
			return false
		}
	}
	return !slices.Contains(meaningsOf(t.header), fullName) || most(t.rows, func(r row) bool {
		return strings.Contains(r.cell(slices.Index(meaningsOf(t.header), fullName)), " ")
	})
}

// trimPadding removes the empty columns that a spreadsheet saves beside a list.
func (t *table) trimPadding() {
	for _, r := range t.rows {
		if name := strings.TrimRight(r.cells[0], ",; "); name != "" {
			r.cells[0] = name
		}
	}
}

// passOver refuses to drop what may be the first names of a list.
func (r *Roster) passOver(above []row, t *table) error {
	sure := headerScore(t.header) > 1 && (t.width > 1 || len(above) <= 3)
	for _, row := range above {
		likeAPerson := t.width > 1 && len(row.cells) == t.width && slices.ContainsFunc(row.cells, isEmail)
		if likeAPerson || !sure && len(row.cells) >= t.width && !isTitle(row.first()) {
			return fmt.Errorf("line %d looks like a header, yet line %d above it like a person (%.60q); put the header first", t.header.line, row.line, row.first())
		}
		r.note("line %d stands above the header, and was passed over: %.60q", row.line, row.first())
	}
	return nil
}

func (t *table) readHeader() error {
	columns := map[meaning][]int{}
	for column, m := range meaningsOf(t.header) {
		switch kind := columnKind(t.rows, column); {
		case kind == emptyCell && len(t.rows) > 0:
			continue
		case m == aPerson && kind == numberCell && t.width > 1:
			m = number
		case m == unknown && kind == emailCell:
			m = email
		}
		columns[m] = append(columns[m], column)
	}
	firstOf := func(kinds ...meaning) int {
		for _, m := range kinds {
			if len(columns[m]) > 0 {
				return columns[m][0]
			}
		}
		return absent
	}
	t.email, t.id = firstOf(email), firstOf(number, login)

	whole, first, last := firstOf(fullName, aPerson), firstOf(firstName), firstOf(lastName)
	part := max(first, last)
	switch {
	case first != absent && last != absent:
		t.names = []int{first, last}
	case whole != absent && (part == absent || t.contains(whole, part)):
		t.names = []int{whole}
	case whole != absent && first != absent: // as in "Name, Vorname"
		t.names = []int{first, whole}
	case whole != absent: // as in "Name, Surname"
		t.names = []int{whole, last}
	case part != absent:
		t.names = []int{part}
	default:
		return t.nameByLooks(columns[unknown], firstOf(login, email, number))
	}
	return t.checkRivals(columns)
}

func (t *table) contains(whole, part int) bool {
	return most(t.rows, func(r row) bool {
		return r.cell(whole) != r.cell(part) && strings.Contains(r.cell(whole), r.cell(part))
	})
}

// checkRivals refuses a second column with the meaning of one that is used, unless it has the same names.
func (t *table) checkRivals(columns map[meaning][]int) error {
	for _, used := range t.names {
		for _, rival := range columns[meaningsOf(t.header)[used]] {
			if !most(t.rows, func(r row) bool { return SameName(Person{Name: r.cell(used)}, Person{Name: r.cell(rival)}) }) && len(t.rows) > 0 {
				return fmt.Errorf("line %d: columns %d (%.40q) and %d (%.40q) could both hold the names; rename or remove one",
					t.header.line, used+1, t.header.cells[used], rival+1, t.header.cells[rival])
			}
		}
	}
	return nil
}

// nameByLooks is for a header that says only which columns are not the names.
func (t *table) nameByLooks(others []int, fallback int) error {
	others = slices.DeleteFunc(others, func(column int) bool { return columnKind(t.rows, column) != wordsCell })
	switch {
	case len(others) == 0 && fallback != absent:
		t.names = []int{fallback}
	case len(others) == 1 && t.varies(others[0]):
		t.names = others
	case len(t.rows) > 0:
		return fmt.Errorf("line %d: which of %.120q holds the names? Call it `name`, or two `first name` and `last name`",
			t.header.line, strings.Join(t.header.cells, ", "))
	}
	return nil
}

// varies tells names from a column such as the course or the grade.
func (t *table) varies(column int) bool {
	seen := map[string]bool{}
	return most(t.rows, func(r row) bool {
		cell := r.cell(column)
		fresh := !seen[cell] && (utf8.RuneCountInString(cell) > 1 || eastAsian().MatchString(cell))
		seen[cell] = true
		return fresh
	})
}

var errNoHeader = errors.New("add a first line with headings, such as `name,email` or `first name,last name`")

// withoutHeader reads a plain list, or columns whose looks leave no doubt.
func (r *Roster) withoutHeader(text string) (*table, error) {
	for _, separator := range separators[:3] {
		rows, err := split(text, separator)
		if err == nil && most(rows, func(r row) bool { return len(r.cells) > 1 }) && !isInverted(text, separator, rows) {
			return r.columnsByLooks(rows)
		}
	}
	rows, err := split(text, wholeLines)
	t := &table{rows: rows, width: 1, names: []int{0}, email: absent, id: absent}
	if t.trimPadding(); err == nil {
		err = checkStart(rows)
	}
	return t, err
}

var (
	isCourseCode = matches(`^\pL{2,10} ?\d{1,4}\pL?\b`)
	hasDigit     = matches(`\d`)
)

// checkStart refuses a list whose first lines stand apart from the others, as a title would.
func checkStart(rows []row) error {
	if len(rows) > 2 && isCourseCode(rows[0].first()) && !slices.ContainsFunc(rows[1:], func(r row) bool { return hasDigit(r.first()) }) {
		return fmt.Errorf("line %d: %w", rows[0].line, nameOrTitle(rows[0].first()))
	}
	var gaps []int
	for i := 1; i < len(rows); i++ {
		if rows[i].line > rows[i-1].line+1 {
			gaps = append(gaps, i)
		}
	}
	if len(gaps) == 1 && gaps[0] <= 2 && len(rows)-gaps[0] > gaps[0]+1 {
		return fmt.Errorf("line %d: %w", rows[0].line, nameOrTitle(rows[0].first()))
	}
	return nil
}

func nameOrTitle(text string) error {
	return fmt.Errorf("is %.60q a name or a title? Remove a title, or put a line `name` just above the first name", text)
}

var tightComma = lazy(`,\S|"\s*,`)

// isInverted knows a plain list of names such as "Lovelace, Ada".
func isInverted(text string, separator rune, rows []row) bool {
	return separator == ',' && !tightComma().MatchString(text) && !holdsTwoNames(rows, 0, 1) &&
		!slices.ContainsFunc(rows, func(r row) bool {
			return len(r.cells) > 2 || kindOf(r.cell(0)) > wordsCell || kindOf(r.cell(1)) > wordsCell
		})
}

func holdsTwoNames(rows []row, a, b int) bool {
	return most(rows, func(r row) bool { return strings.Contains(r.cell(a), " ") && strings.Contains(r.cell(b), " ") })
}

func (r *Roster) columnsByLooks(rows []row) (*table, error) {
	t := &table{rows: rows, email: absent, id: absent}
	for _, row := range rows {
		t.width = max(t.width, len(row.cells))
	}
	for column := range t.width {
		switch columnKind(rows, column) {
		case wordsCell:
			t.names = append(t.names, column)
		case emailCell:
			t.email = column
		}
	}
	start := rows[slices.IndexFunc(rows, func(r row) bool { return len(r.cells) > 1 })]
	if first := rows[0]; first.line < start.line && !isTitle(first.first()) {
		return nil, fmt.Errorf("line %d: is %.60q a name or a title? Remove a title, or %w", first.line, first.first(), errNoHeader)
	}
	unclear := func(why string) error {
		return fmt.Errorf("line %d: %s in %.80q; %w", start.line, why, strings.Join(start.cells, ", "), errNoHeader)
	}
	for column, cell := range start.cells {
		if kindOf(cell) == wordsCell && !slices.Contains(t.names, column) {
			return nil, unclear("there is no heading that means a name")
		}
	}
	switch len(t.names) {
	case 1:
		return t, nil
	case 2:
		a, b := t.names[0], t.names[1]
		fullAlready := most(rows, func(r row) bool { return strings.Contains(r.cell(a), " ") })
		if len(rows) > 1 && !fullAlready && t.varies(a) && t.varies(b) {
			r.note("the roster has no header, so columns %d and %d were joined, as in %q", a+1, b+1, t.nameIn(start))
			return t, nil
		}
	}
	return nil, unclear("it is unclear which columns hold the name")
}
