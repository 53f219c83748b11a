package roster

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A row has no empty cell at its end.
type row struct {
	line  int
	cells []string
}

// absent is the place of a column that a table lacks.
const absent = -1

func (r row) cell(column int) string {
	if column == absent || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r row) filled() (n int) {
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

func (r row) first() string {
	return r.cells[slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })]
}

// wholeLines is a separator that no text has.
const wholeLines = '\x01'

var (
	comment = lazy(`^# .|^\x60{3}`)
	// hashWord is a comment on a line of its own. Beside other cells it may be a login.
	hashWord      = lazy(`^#\pL\p{Ll}`)
	separatorLine = lazy(`^"?sep=.?"?\n`)
	// ruling is a row that only draws a line.
	ruling = lazy(`^[-=_:+|,;\s]*$`)
)

// split returns the rows that hold anything. With a mistake, it returns those before it.
func split(text string, separator rune) (rows []row, err error) {
	text = separatorLine().ReplaceAllString(text, "\n")
	if rows, err = splitQuoted(text, separator, false); errors.Is(err, csv.ErrBareQuote) {
		rows, err = splitQuoted(text, separator, true) // as in: Robert "Bob" Smith
	}
	if mistake, ok := errors.AsType[*csv.ParseError](err); ok {
		err = fmt.Errorf("line %d: a quote is not closed, or text follows it", mistake.StartLine)
	}
	return rows, err
}

func splitQuoted(text string, separator rune, lazily bool) (rows []row, err error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, lazily, separator != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return rows, err
		}
		r := row{}
		r.line, _ = reader.FieldPos(0)
		for _, cell := range cells {
			if lazily && strings.Contains(cell, "\n") && strings.ContainsRune(cell, separator) || separator == wholeLines && strings.Contains(cell, "\n") {
				return rows, &csv.ParseError{StartLine: r.line, Err: csv.ErrQuote}
			}
			r.cells = append(r.cells, cleanCell(cell))
		}
		for len(r.cells) > 0 && r.cells[len(r.cells)-1] == "" {
			r.cells = r.cells[:len(r.cells)-1]
		}
		isComment := comment().MatchString(r.cell(0)) || len(r.cells) == 1 && hashWord().MatchString(r.cell(0))
		if !isComment && !ruling().MatchString(strings.Join(r.cells, "")) {
			rows = append(rows, r)
		}
	}
}

// A cellKind is what a cell holds, by its looks.
type cellKind int

const (
	emptyCell cellKind = iota
	wordsCell
	emailCell
	numberCell // an ID, a date or a mark
)

var (
	isEmail  = matches(`^[^\s@<]+@[^\s@>]+$`)
	isNumber = matches(`^\pL{0,3}[-\d][-\d.,/: %]*\pL?$`)
)

func kindOf(cell string) cellKind {
	switch {
	case cell == "":
		return emptyCell
	case isEmail(cell):
		return emailCell
	case isNumber(cell):
		return numberCell
	}
	return wordsCell
}

// columnKind returns the kind that most of a column's filled cells have.
func columnKind(rows []row, column int) (commonest cellKind) {
	counts := map[cellKind]int{}
	for _, r := range rows {
		if kind := kindOf(r.cell(column)); kind != emptyCell {
			if counts[kind]++; counts[kind] >= counts[commonest] {
				commonest = kind
			}
		}
	}
	return commonest
}

// most reports whether something holds for more than half of the rows.
func most(rows []row, holds func(row) bool) bool {
	n := 0
	for _, r := range rows {
		if holds(r) {
			n++
		}
	}
	return 2*n > len(rows)
}
