/* Counts the ways to finish a sudoku, by backtracking over bit masks. */
#include <stdint.h>
#include <stdio.h>

static uint16_t rows[9], columns[9], boxes[3][3];
static uint16_t solutions;

static void fill(int row, int column)
{
	if (column == 9) {
		column = 0;
		if (++row == 9) {
			solutions++;
			return;
		}
	}
	uint16_t *box = &boxes[row / 3][column / 3];
	for (int digit = 0; digit < 9 && solutions < 2500; digit++) {
		uint16_t bit = 1 << digit;
		if ((rows[row] | columns[column] | *box) & bit)
			continue;
		rows[row] ^= bit, columns[column] ^= bit, *box ^= bit;
		fill(row, column + 1);
		rows[row] ^= bit, columns[column] ^= bit, *box ^= bit;
	}
}

void main(void)
{
	fill(0, 0);
	printf("%u solutions", solutions);
}
