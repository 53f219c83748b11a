package ctl

import (
	"strings"

	"forthbay/console/internal/roster"
)

// encodeCSV writes cells that a spreadsheet shows as text. Unlike encoding/csv it
// quotes a semicolon, at which many spreadsheets would start a cell that they run.
func encodeCSV(rows [][]string) (file []byte) {
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			if cells[i] = roster.AsText(cell); strings.ContainsAny(cell, ",;\"\t\r\n") {
				cells[i] = `"` + strings.ReplaceAll(cells[i], `"`, `""`) + `"`
			}
		}
		file = append(file, strings.Join(cells, ",")+"\n"...)
	}
	return file
}
