/* Formats records, sorts them and looks them up, mostly in the C library. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT = 200 };

struct record {
	char name[14];
	int balance;
};

static struct record records[COUNT];

static int by_name(const void *a, const void *b)
{
	return strcmp(((const struct record *)a)->name, ((const struct record *)b)->name);
}

void main(void)
{
	uint16_t seed = 7, sum = 0;
	struct record wanted;
	for (uint8_t round = 0; round < 30; round++) {
		for (int i = 0; i < COUNT; i++) {
			seed = seed * 31421 + 6927;
			sprintf(records[i].name, "%c-%u-%x", 'a' + seed % 5, seed >> 6, i);
			records[i].balance = atoi(strchr(records[i].name, '-') + 1);
		}
		qsort(records, COUNT, sizeof *records, by_name);
		for (int i = 0; i < COUNT; i++) {
			strcpy(wanted.name, records[i].name);
			struct record *found = bsearch(&wanted, records, COUNT, sizeof *records, by_name);
			sum = sum * 3 + found->balance + strlen(found->name);
		}
	}
	printf("sum %u", sum);
}
